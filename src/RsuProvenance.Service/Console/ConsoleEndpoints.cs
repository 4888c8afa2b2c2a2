using System.Security.Cryptography;
using Microsoft.AspNetCore.StaticFiles;
using Microsoft.Net.Http.Headers;

// Not named after its folder: a namespace called Console would hide System.Console from the rest of the service.
namespace RsuProvenance.Service.WebConsole;

/// <summary>Serves the console: its page at the root, and each file of wwwroot under /console.</summary>
internal static class ConsoleEndpoints
{
    private const string Folder = "wwwroot/";

    private static readonly FileExtensionContentTypeProvider MediaTypes = new();

    public static void MapConsole(this IEndpointRouteBuilder app)
    {
        var settings = app.ServiceProvider.GetRequiredService<Settings>();
        var policy = ContentSecurityPolicy(settings);
        var routes = app.MapGroup("/").AllowAnonymous().ExcludeFromDescription();
        (string, byte[])[] made = [("tiles.json", DescribeTiles(settings)), ("sign-in.json", DescribeSignIn(settings))];
        foreach (var (name, bytes) in EmbeddedFiles().Concat(made))
        {
            if (MediaTypeOf(name) is not { } type)
                continue;
            var asset = new Asset(bytes, type, policy);
            routes.MapMethods(name is "index.html" ? "/" : $"/console/{name}", ["GET", "HEAD"], asset.SendAsync);
        }
    }

    private static IEnumerable<(string Name, byte[] Bytes)> EmbeddedFiles()
    {
        var assembly = typeof(ConsoleEndpoints).Assembly;
        foreach (var resource in assembly.GetManifestResourceNames())
        {
            if (!resource.StartsWith(Folder, StringComparison.Ordinal))
                continue;
            using var stream = assembly.GetManifestResourceStream(resource)!;
            var bytes = new byte[stream.Length];
            stream.ReadExactly(bytes);
            // A build on Windows names resources with backslashes.
            yield return (resource[Folder.Length..].Replace('\\', '/'), bytes);
        }
    }

    private static byte[] DescribeTiles(Settings settings) =>
        JsonSerializer.SerializeToUtf8Bytes(
            new { template = settings.MapTiles, attribution = settings.MapAttribution });

    private static byte[] DescribeSignIn(Settings settings) => JsonSerializer.SerializeToUtf8Bytes(
        settings.OidcClientId is { } clientId
            ? new
            {
                authority = settings.OidcAuthority,
                clientId,
                scope = settings.OidcScope,
                more = settings.OidcParameters,
            }
            : null);

    private static string? MediaTypeOf(string name) => !MediaTypes.TryGetContentType(name, out var type) ? null
        : type.StartsWith("text/", StringComparison.Ordinal) ? $"{type}; charset=utf-8" : type;

    private static string ContentSecurityPolicy(Settings settings) =>
        "default-src 'none'; script-src 'self'; style-src 'self'; " +
        $"connect-src 'self'{(settings.OidcClientId is null ? "" : $" {Origin(new(settings.OidcAuthority!))}")}; " +
        $"img-src 'self'{(settings.MapTiles is { } tiles ? TileSources(tiles) : "")}; " +
        "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    /// <summary>Leaflet puts a, b or c for {s}, and cancels a tile by giving it an empty data: image.</summary>
    private static string TileSources(string template) => " data: " + string.Join(' ', "abc"
        .Select(subdomain => Origin(new Uri(template.Replace("{s}", $"{subdomain}")))).Distinct());

    private static string Origin(Uri url) => $"{url.Scheme}://{url.IdnHost}:{url.Port}";

    /// <summary>The platform's embedded files take their ETag from a date, which differs between replicas.</summary>
    private sealed class Asset(byte[] bytes, string mediaType, string policy)
    {
        private readonly FileContentHttpResult file = TypedResults.Bytes(bytes, mediaType,
            entityTag: new EntityTagHeaderValue($"\"{Convert.ToHexStringLower(SHA256.HashData(bytes), 0, 12)}\""));

        public Task SendAsync(HttpContext context)
        {
            var headers = context.Response.Headers;
            headers.ContentSecurityPolicy = policy;
            headers.CacheControl = "no-cache"; // kept, but checked by its ETag, so an upgrade shows at once
            headers["Referrer-Policy"] = "strict-origin";
            return file.ExecuteAsync(context);
        }
    }
}
