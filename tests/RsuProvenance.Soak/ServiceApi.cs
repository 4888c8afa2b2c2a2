using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using RsuProvenance.Testing;

namespace RsuProvenance.Soak;

/// <summary>What a request came back with. The status is zero when no answer came.</summary>
internal sealed record Reply(int Status, JsonNode? Body = null, bool HasRetryAfter = false)
{
    public string? Code => Body is JsonObject problem ? (string?)problem["code"] : null;

    public JsonNode Success() => Status is >= 200 and < 300
        ? Body ?? new JsonObject()
        : throw new InvalidOperationException($"The service answered {Status}: {Body}");
}

/// <summary>A plain client that retries only when asked to, so that every answer can be seen.</summary>
internal sealed class ServiceApi(Uri url, string token, HttpMessageHandler? handler = null) : IDisposable
{
    private readonly HttpClient http = new(handler ?? new SocketsHttpHandler { UseProxy = false })
    {
        BaseAddress = url,
        Timeout = TimeSpan.FromSeconds(60),
        DefaultRequestHeaders = { Authorization = new("Bearer", token) },
    };

    public Task<Reply> GetAsync(string path) => SendAsync(HttpMethod.Get, path);

    public Task<Reply> PostAsync(string path, object body) => SendAsync(HttpMethod.Post, path, body);

    public async Task<bool> IsReadyAsync() => (await GetAsync("/health/ready")).Status == (int)HttpStatusCode.OK;

    public async Task<Reply> SendAsync(HttpMethod method, string path, object? body = null)
    {
        using var request = new HttpRequestMessage(method, path);
        request.Content = body as HttpContent ?? (body is null ? null : JsonContent.Create(body));
        try
        {
            using var response = await http.SendAsync(request);
            var isJson = response.Content.Headers.ContentType?.MediaType?.EndsWith("json", StringComparison.Ordinal);
            return new Reply(
                (int)response.StatusCode,
                isJson is true ? JsonNode.Parse(await response.Content.ReadAsStringAsync()) : null,
                response.Headers.RetryAfter is not null);
        }
        catch (HttpRequestException)
        {
            return new Reply(0);
        }
    }

    /// <summary>Asks again for as long as the service says to.</summary>
    public async Task<Reply> InsistAsync(HttpMethod method, string path, object? body = null)
    {
        var reply = new Reply(0);
        await Eventually.TrueAsync(async () => !(reply = await SendAsync(method, path, body)).HasRetryAfter);
        return reply;
    }

    /// <summary>Every item of a list, page by page.</summary>
    public async IAsyncEnumerable<JsonNode> ListAsync(string path)
    {
        var query = "?limit=1000";
        while (true)
        {
            var page = (await InsistAsync(HttpMethod.Get, path + query)).Success();
            foreach (var item in page["items"]!.AsArray())
                yield return item!;
            if ((string?)page["next"] is not { } cursor)
                yield break;
            query = $"?limit=1000&cursor={Uri.EscapeDataString(cursor)}";
        }
    }

    /// <summary>Starts an answer that never ends, such as the live feed.</summary>
    public Task<Stream> FollowAsync(string path) => http.GetStreamAsync(path);

    public void Dispose() => http.Dispose();
}
