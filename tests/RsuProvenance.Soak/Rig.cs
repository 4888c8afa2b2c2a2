using RsuProvenance.Cli.Hosting;
using RsuProvenance.Testing;

namespace RsuProvenance.Soak;

internal enum Fault
{
    KillService,
    TerminateService,
    CrashDatabase,
    CutConnections,
    StallConnections,
    LoseCommitAnswers,
    RefuseWrites,
}

/// <summary>Replicas on one private cluster, each behind a link of its own, and the ways to break them.</summary>
internal sealed class Rig : IAsyncDisposable
{
    private Rig(PrivateCluster cluster, int replicas, int timeoutSeconds)
    {
        Cluster = cluster;
        Links = [.. Enumerable.Range(0, replicas).Select(_ => new FaultyLink(cluster.Port))];
        Replicas =
            [.. Links.Select(link => new Replica($"{cluster.ConnectionString};Port={link.Port}", timeoutSeconds))];
    }

    public PrivateCluster Cluster { get; }

    public IReadOnlyList<FaultyLink> Links { get; }

    public IReadOnlyList<Replica> Replicas { get; }

    /// <summary>Starts all the replicas at once, on an empty database, without waiting for them.</summary>
    /// <param name="timeoutSeconds">How long they wait for their database.</param>
    public static async Task<Rig> StartAsync(int replicas, int timeoutSeconds, CancellationToken ct = default) =>
        new(await PrivateCluster.StartTemporaryAsync(ct), replicas, timeoutSeconds);

    public Task WaitUntilReadyAsync() => Task.WhenAll(Replicas.Select(replica => replica.WaitUntilReadyAsync()));

    /// <summary>Causes a fault, lets it last, and takes its cause away.</summary>
    public async Task CauseAsync(Fault fault, Random random)
    {
        var victim = random.Next(Replicas.Count);
        var lasts = TimeSpan.FromMilliseconds(random.Next(100, 1200));
        switch (fault)
        {
            case Fault.KillService:
                await Replicas[victim].RestartAsync("KILL");
                break;
            case Fault.TerminateService:
                if (await Replicas[victim].RestartAsync("TERM") is not 0 and var exitCode)
                    throw new InvalidOperationException($"SIGTERM ended the service with exit code {exitCode}.");
                break;
            case Fault.CrashDatabase:
                await Cluster.StopAsync(immediately: true);
                await Task.Delay(lasts);
                await Cluster.RestartAsync();
                break;
            case Fault.CutConnections:
                await HoldAsync(Links[victim], LinkState.Down, lasts);
                break;
            case Fault.StallConnections:
                // From well under the service's patience to well over it.
                await HoldAsync(Links[victim], random.Next(2) == 0 ? LinkState.Stalled : LinkState.Mute, lasts * 4);
                break;
            case Fault.LoseCommitAnswers:
                for (var commit = 0; commit < 5; commit++)
                    await Links[victim].LoseNextCommitAnswerAsync().WaitAsync(TimeSpan.FromMinutes(1));
                break;
            case Fault.RefuseWrites:
                await SetReadOnlyAsync(true);
                await Task.Delay(lasts);
                await SetReadOnlyAsync(false);
                break;
        }
    }

    public async Task SetReadOnlyAsync(bool readOnly)
    {
        await Sql.RunAsync(Cluster.ConnectionString, $"ALTER SYSTEM SET default_transaction_read_only = {readOnly}");
        await Sql.RunAsync(Cluster.ConnectionString, "SELECT pg_reload_conf()");
    }

    public async ValueTask DisposeAsync()
    {
        await using var cluster = Cluster;
        await Task.WhenAll(Replicas.Select(replica => replica.DisposeAsync().AsTask()));
        await Task.WhenAll(Links.Select(link => link.DisposeAsync().AsTask()));
    }

    private static async Task HoldAsync(FaultyLink link, LinkState state, TimeSpan lasts)
    {
        link.State = state;
        await Task.Delay(lasts);
        link.State = LinkState.Open;
    }
}
