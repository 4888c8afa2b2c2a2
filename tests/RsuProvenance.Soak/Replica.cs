using System.Security.Cryptography;
using RsuProvenance.Cli.Hosting;
using RsuProvenance.Testing;

namespace RsuProvenance.Soak;

/// <summary>One <c>rsu serve</c> process, which can be ended and started again at the same address.</summary>
internal sealed class Replica : IAsyncDisposable
{
    /// <summary>A time limit for the database that a busy machine does not reach by itself.</summary>
    public const int Unhurried = 60;

    private readonly Dictionary<string, string?> settings;

    public Replica(string connectionString, int timeoutSeconds = Unhurried)
    {
        settings = new()
        {
            ["ConnectionStrings__Postgres"] = connectionString,
            ["Rsu__OperatorToken"] = OperatorToken,
            ["Rsu__DatabaseTimeoutSeconds"] = $"{timeoutSeconds}",
        };
        Api = new ServiceApi(Url, OperatorToken);
        Process = Launch();
    }

    public static string OperatorToken { get; } = RandomNumberGenerator.GetHexString(64);

    public Uri Url { get; } = new($"http://127.0.0.1:{FreePort.Pick()}");

    /// <summary>A client with the operator's token.</summary>
    public ServiceApi Api { get; }

    public RsuProcess Process { get; private set; }

    public Task WaitUntilReadyAsync() => Eventually.TrueAsync(async () =>
        Process.HasExited
            ? throw new InvalidOperationException($"The service ended by itself:\n{Process.Error}")
            : await Api.IsReadyAsync());

    /// <returns>The exit code of the process that was ended.</returns>
    public async Task<int> RestartAsync(string signal)
    {
        var exitCode = await Process.StopAsync(signal);
        await Process.DisposeAsync();
        Process = Launch();
        return exitCode;
    }

    public async ValueTask DisposeAsync()
    {
        Api.Dispose();
        await Process.DisposeAsync();
    }

    private RsuProcess Launch() => RsuProcess.Start(settings, "serve", "--urls", Url.OriginalString);
}
