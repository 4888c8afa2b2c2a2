using System.Net;
using System.Net.Http.Headers;
using System.Net.Http.Json;
using RsuProvenance.Cli.Client;

namespace RsuProvenance.Cli.Tests.Client;

/// <summary>
/// Answers each request with the next step of a script, and repeats the last. Waits take no real time.
/// </summary>
internal sealed class ScriptedService(params Func<HttpResponseMessage>[] script) : HttpMessageHandler
{
    public List<(string Url, string? Body)> Requests { get; } = [];

    public List<TimeSpan> Waits { get; } = [];

    public static Func<HttpResponseMessage> Ok(object body) =>
        () => new(HttpStatusCode.OK) { Content = JsonContent.Create(body) };

    public static Func<HttpResponseMessage> Refuse(int status, string code, int? retryAfter = null) =>
        () => new((HttpStatusCode)status)
        {
            Content = JsonContent.Create(new { code, detail = "Not now." }),
            Headers = { RetryAfter = retryAfter is { } s
                ? new RetryConditionHeaderValue(TimeSpan.FromSeconds(s)) : null },
        };

    public static Func<HttpResponseMessage> Page(int status) =>
        () => new((HttpStatusCode)status) { Content = new StringContent("<html></html>") };

    public static Func<HttpResponseMessage> Fail(HttpRequestError error) =>
        () => throw new HttpRequestException(error, error.ToString());

    public ServiceClient Connect() => new(new Uri("http://rsu.invalid/base"), "t", this) { Time = new Hurry(Waits) };

    protected override async Task<HttpResponseMessage> SendAsync(
        HttpRequestMessage request, CancellationToken cancellationToken)
    {
        var body = request.Content is null ? null : await request.Content.ReadAsStringAsync(cancellationToken);
        Requests.Add((request.RequestUri!.PathAndQuery, body));
        return script[Math.Min(Requests.Count, script.Length) - 1]();
    }

    private sealed class Hurry(List<TimeSpan> waits) : TimeProvider
    {
        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override long GetTimestamp() => waits.Sum(wait => wait.Ticks);

        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
        {
            waits.Add(dueTime);
            return base.CreateTimer(callback, state, TimeSpan.Zero, period);
        }
    }
}
