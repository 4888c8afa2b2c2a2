using System.Net;
using System.Net.Http.Headers;
using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;
using Microsoft.Extensions.Http.Resilience;
using Polly;

namespace RsuProvenance.Cli.Client;

/// <summary>Talks to the service, and tries again while it is busy or away, wherever a repeat can do no harm.</summary>
internal sealed class ServiceClient : IDisposable
{
    public const int PageSize = 1000;

    public static readonly TimeSpan FirstWait = TimeSpan.FromMilliseconds(250);
    public static readonly TimeSpan DefaultPatience = TimeSpan.FromSeconds(60);

    public static readonly JsonSerializerOptions JsonOptions = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
    };

    // An address that has never answered is more likely mistyped than restarting.
    private static readonly TimeSpan PatienceBeforeFirstAnswer = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(8);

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
            var page = await GetAsync(Query.Add(path, new { limit = Math.Min(left, PageSize), cursor }), ct);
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
        SendAsync(method, path, body, ifInDoubt: null, TransientFault.Of, ct);

    /// <summary>The same for a change, which must succeed. Its warnings are shown.</summary>
    public async Task<JsonElement> ChangeAsync(HttpMethod method, string path, object? body, CancellationToken ct) =>
        (await SendAsync(method, path, body, ct)).OrThrow().ShowWarnings();

    /// <summary>
    /// Sends a request that makes something new each time, and repeats it only if it surely had no effect.
    /// </summary>
    /// <param name="ifInDoubt">Tells the user how to find out whether it took effect.</param>
    public async Task<JsonElement> CreateAsync(string path, object body, string ifInDoubt, CancellationToken ct) =>
        (await SendAsync(HttpMethod.Post, path, body, ifInDoubt, TransientFault.Of, ct)).OrThrow().ShowWarnings();

    /// <summary>One short try, for what a command can do without. Null where no answer came.</summary>
    public async Task<Answer?> TrySendAsync(HttpMethod method, string path, object? body)
    {
        try
        {
            return await SendOnceAsync(Request(method, path, body), TimeSpan.FromSeconds(10), CancellationToken.None);
        }
        catch (Exception e) when (e is HttpRequestException or OperationCanceledException)
        {
            return null;
        }
    }

    /// <param name="ifInDoubt">Given for a request that must not arrive twice.</param>
    /// <param name="faultIn">Says whether an answer calls for another try.</param>
    public async Task<Answer> SendAsync(
        HttpMethod method, string path, object? body, string? ifInDoubt, Func<Answer, TransientFault?> faultIn,
        CancellationToken ct)
    {
        Answer? answer = null;
        using var last = await RetryAsync(
            ct => http.SendAsync(Request(method, path, body), ct),
            async each => faultIn(answer = await ReadAsync(each, ct)), ifInDoubt, ct);
        return answer!;
    }

    /// <summary>One try, for a caller that has its own rules for trying again.</summary>
    public async Task<Answer> SendOnceAsync(HttpRequestMessage request, TimeSpan timeout, CancellationToken ct)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(ct);
        limit.CancelAfter(timeout);
        using var response = await http.SendAsync(request, limit.Token);
        return await ReadAsync(response, ct);
    }

    public static HttpRequestMessage Request(HttpMethod method, string path, object? body = null) => new(method, path)
    {
        Content = body is null ? null : new ByteArrayContent(JsonSerializer.SerializeToUtf8Bytes(body, JsonOptions))
        {
            Headers = { ContentType = new("application/json") },
        },
    };

    /// <summary>Copies an answer as it arrives. Once that has begun it is not tried again.</summary>
    public async Task DownloadAsync(string path, Func<Stream> open, CancellationToken ct)
    {
        using var response = await RetryAsync(
            ct => http.GetAsync(path, HttpCompletionOption.ResponseHeadersRead, ct),
            async each => each.IsSuccessStatusCode ? null : TransientFault.Of(await ReadAsync(each, ct)), null, ct);
        if (!response.IsSuccessStatusCode)
            (await ReadAsync(response, ct)).OrThrow();
        try
        {
            await using var target = open();
            await response.Content.CopyToAsync(target, ct);
        }
        catch (HttpRequestException e)
        {
            throw new CommandException(
                ExitCode.Unreachable,
                $"The download from {Url} failed, and is not whole: {e.GetBaseException().Message}", e);
        }
    }

    private async Task<HttpResponseMessage> RetryAsync(
        Func<CancellationToken, Task<HttpResponseMessage>> send,
        Func<HttpResponseMessage, Task<TransientFault?>> faultIn, string? ifInDoubt, CancellationToken ct)
    {
        var started = Time.GetTimestamp();
        TransientFault? fault = null;
        var retries = new HttpRetryStrategyOptions
        {
            MaxRetryAttempts = int.MaxValue,
            Delay = FirstWait,
            MaxDelay = LongestWait,
            ShouldHandle = async attempt =>
            {
                fault = attempt.Outcome.Result is { } response
                    ? await faultIn(response)
                    : TransientFault.Of(attempt.Outcome.Exception!);
                return fault is not null;
            },
            OnRetry = retry =>
            {
                var resumesAfter = Time.GetElapsedTime(started) + retry.RetryDelay;
                ConfirmRetry(fault!, ifInDoubt, resumesAfter, isFirst: retry.AttemptNumber == 0);
                return default;
            },
        };
        try
        {
            return await new ResiliencePipelineBuilder<HttpResponseMessage> { TimeProvider = Time }
                .AddRetry(retries)
                .Build()
                .ExecuteAsync(async ct => await send(ct), ct);
        }
        catch (HttpRequestException e) when (e.HttpRequestError is HttpRequestError.SecureConnectionError)
        {
            throw new CommandException(
                ExitCode.Unreachable, $"No secure connection to {Url}: {e.GetBaseException().Message}", e);
        }
    }

    /// <summary>Ends the command where another try could do harm or would come too late.</summary>
    private void ConfirmRetry(TransientFault fault, string? ifInDoubt, TimeSpan resumesAfter, bool isFirst)
    {
        if (ifInDoubt is not null && !fault.HadNoEffect)
        {
            throw new CommandException(
                ExitCode.Unreachable,
                $"The request may have taken effect ({fault.Reason}), so it was not repeated. {ifInDoubt}");
        }

        var patience = Patience ?? (hasAnswered ? DefaultPatience : PatienceBeforeFirstAnswer);
        if (resumesAfter > patience)
            throw new CommandException(ExitCode.Unreachable, $"Gave up on the service at {Url}: {fault.Reason}");
        if (isFirst && hasAnswered)
            Output.Warn($"{fault.Reason.TrimEnd('.')}. Trying again for up to {patience.TotalSeconds:0} s.");
    }

    private async Task<Answer> ReadAsync(HttpResponseMessage response, CancellationToken ct)
    {
        hasAnswered = true;

        // The header counts whole seconds and may be a little stale, so a small difference says nothing.
        if (Time.GetUtcNow() - response.Headers.Date is { } lead)
            clockLead = lead > TimeSpan.FromSeconds(10) ? lead : TimeSpan.Zero;
        return new Answer(response, await response.Content.ReadAsByteArrayAsync(ct));
    }
}
