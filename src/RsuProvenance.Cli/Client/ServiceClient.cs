using System.Net;
using System.Net.Http.Headers;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using RsuProvenance.Cli.Terminal;

namespace RsuProvenance.Cli.Client;

/// <summary>Talks to the service, and tries again while it is busy or away, wherever a repeat can do no harm.</summary>
internal sealed class ServiceClient : IDisposable
{
    public const int PageSize = 1000;

    public static readonly TimeSpan DefaultPatience = TimeSpan.FromSeconds(60);

    public static readonly JsonSerializerOptions JsonOptions = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
    };

    // An address that has never answered is more likely mistyped than restarting.
    private static readonly TimeSpan PatienceWithStrangers = TimeSpan.FromSeconds(2);

    private readonly HttpClient http;
    private bool hasAnswered;
    private TimeSpan clockLead;

    public ServiceClient(Uri url, string? token, HttpMessageHandler? handler = null)
    {
        Url = new Uri(url.AbsoluteUri.TrimEnd('/') + "/");
        handler ??= new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseProxy = !url.IsLoopback,
            ConnectTimeout = TimeSpan.FromSeconds(10),
        };
        http = new HttpClient(handler) { BaseAddress = Url };
        if (token is not null)
            http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", token);
    }

    public Uri Url { get; }

    /// <summary>How long to keep trying one request, where the user has said.</summary>
    public TimeSpan? Patience { get; init; }

    public TimeProvider Time { get; init; } = TimeProvider.System;

    public void Dispose() => http.Dispose();

    /// <summary>The earlier of our clock and the service's, so that nothing is dated in the service's future.</summary>
    public async Task<DateTimeOffset> NowAsync(CancellationToken ct)
    {
        await GetAsync("v1/rsus?limit=1", ct);
        return Time.GetUtcNow() - clockLead;
    }

    public async Task<JsonElement> GetAsync(string path, CancellationToken ct) =>
        (await SendAsync(HttpMethod.Get, path, null, ct)).OrThrow();

    /// <summary>Null where there is no such thing.</summary>
    public async Task<JsonElement?> FindAsync(string path, CancellationToken ct)
    {
        var answer = await SendAsync(HttpMethod.Get, path, null, ct);
        return answer is { Status: HttpStatusCode.NotFound or HttpStatusCode.UnprocessableEntity, Code: not null }
            ? null
            : answer.OrThrow();
    }

    /// <summary>Follows a list's cursors, to its end or to <paramref name="limit"/> items.</summary>
    public async IAsyncEnumerable<JsonElement> ListAsync(
        string path, int? limit, [EnumeratorCancellation] CancellationToken ct)
    {
        var left = limit ?? int.MaxValue;
        string? cursor = null;
        do
        {
            var page = await GetAsync(Query.Add(path, ("limit", Math.Min(left, PageSize)), ("cursor", cursor)), ct);
            foreach (var item in page.Items("items"))
            {
                left--;
                yield return item;
            }

            cursor = page.Text("next");
        }
        while (cursor is not null && left > 0);
    }

    /// <summary>Sends a request that has the same effect however often it arrives.</summary>
    public Task<Answer> SendAsync(HttpMethod method, string path, object? body, CancellationToken ct) =>
        SendAsync(method, path, body, ifInDoubt: null, ct);

    /// <summary>
    /// Sends a request that makes something new each time, and repeats it only if it surely had no effect.
    /// </summary>
    /// <param name="ifInDoubt">Tells the user how to find out whether it took effect.</param>
    public async Task<JsonElement> CreateAsync(string path, object body, string ifInDoubt, CancellationToken ct) =>
        (await SendAsync(HttpMethod.Post, path, body, ifInDoubt, ct)).OrThrow();

    /// <summary>One short try, for what a command can do without. Null where no answer came.</summary>
    public async Task<Answer?> TrySendAsync(HttpMethod method, string path, object? body)
    {
        using var timeout = new CancellationTokenSource(TimeSpan.FromSeconds(10));
        try
        {
            return await TryAsync(method, path, Serialise(body), timeout.Token);
        }
        catch (Exception e) when (e is HttpRequestException or OperationCanceledException)
        {
            return null;
        }
    }

    /// <summary>Waits before another try, or gives up with <paramref name="trouble"/> as the reason.</summary>
    public async Task BackOffAsync(Backoff backoff, string trouble, TimeSpan? retryAfter, CancellationToken ct)
    {
        var patience = Patience ?? (hasAnswered ? DefaultPatience : PatienceWithStrangers);
        if (backoff.Next(patience, retryAfter) is not { } wait)
            throw new CommandException(ExitCode.Unreachable, $"Gave up on the service at {Url}: {trouble}");
        if (backoff.Waits == 1 && hasAnswered)
            Output.Warn($"{trouble.TrimEnd('.')}. Trying again for up to {patience.TotalSeconds:0} s.");
        await Task.Delay(wait, Time, ct);
    }

    private async Task<Answer> SendAsync(
        HttpMethod method, string path, object? body, string? ifInDoubt, CancellationToken ct)
    {
        var json = Serialise(body);
        var backoff = new Backoff(Time);
        while (true)
        {
            Answer? answer = null;
            string trouble;
            bool hadNoEffect;
            try
            {
                answer = await TryAsync(method, path, json, ct);
                if ((int)answer.Status is not (429 or 502 or 503 or 504))
                    return answer;
                // The service promises that its own 429 and 503 can be sent again; a proxy's 5xx promises nothing.
                (trouble, hadNoEffect) = (answer.Problem, answer.Code is "database-unavailable" || (int)answer.Status is 429);
            }
            catch (HttpRequestException e) when (e.HttpRequestError is HttpRequestError.SecureConnectionError)
            {
                throw new CommandException(ExitCode.Unreachable, $"No secure connection to {Url}: {Cause(e)}", e);
            }
            catch (Exception e)
                when (e is HttpRequestException or OperationCanceledException && !ct.IsCancellationRequested)
            {
                trouble = e is HttpRequestException ? Cause(e) : "It did not answer in time.";
                hadNoEffect = e is HttpRequestException
                {
                    HttpRequestError: HttpRequestError.ConnectionError or HttpRequestError.NameResolutionError,
                };
            }

            if (ifInDoubt is not null && !hadNoEffect)
            {
                throw new CommandException(
                    ExitCode.Unreachable,
                    $"The answer was lost ({trouble}), so the request was not repeated. {ifInDoubt}");
            }

            await BackOffAsync(backoff, trouble, answer?.RetryAfter, ct);
        }

        static string Cause(Exception e) => e.GetBaseException().Message;
    }

    private async Task<Answer> TryAsync(HttpMethod method, string path, byte[]? json, CancellationToken ct)
    {
        using var request = new HttpRequestMessage(method, path);
        if (json is not null)
            request.Content = new ByteArrayContent(json) { Headers = { ContentType = new("application/json") } };
        using var response = await http.SendAsync(request, ct);
        hasAnswered = true;

        // The header counts whole seconds and may be a little stale, so a small difference says nothing.
        if (Time.GetUtcNow() - response.Headers.Date is { } lead)
            clockLead = lead > TimeSpan.FromSeconds(10) ? lead : TimeSpan.Zero;
        var retryAfter = response.Headers.RetryAfter?.Delta ?? response.Headers.RetryAfter?.Date - Time.GetUtcNow();
        return new Answer(response.StatusCode, Parse(await response.Content.ReadAsByteArrayAsync(ct)), retryAfter);
    }

    private static byte[]? Serialise(object? body) =>
        body is null ? null : JsonSerializer.SerializeToUtf8Bytes(body, JsonOptions);

    private static JsonElement Parse(byte[] body)
    {
        try
        {
            return body.Length == 0 ? default : JsonSerializer.Deserialize<JsonElement>(body);
        }
        catch (JsonException)
        {
            return default;
        }
    }
}
