using RsuProvenance.Soak;

namespace RsuProvenance.Cli.Tests.Replicas;

/// <summary>
/// Two processes on one database, shared by the tests of this folder. Each test takes an RSU of its own.
/// </summary>
[CollectionDefinition(nameof(TwoReplicas))]
public sealed class TwoReplicas : IAsyncLifetime, ICollectionFixture<TwoReplicas>
{
    private uint lastRsu;

    internal Rig Rig { get; private set; } = null!;

    internal ServiceApi First => Rig.Replicas[0].Api;

    internal ServiceApi Second => Rig.Replicas[1].Api;

    public async Task InitializeAsync()
    {
        Rig = await Rig.StartAsync(replicas: 2, Replica.Unhurried);
        await Rig.WaitUntilReadyAsync();
    }

    public async Task DisposeAsync() => await Rig.DisposeAsync();

    internal async Task<Site> NewSiteAsync()
    {
        await Rig.WaitUntilReadyAsync();
        return await new Site(++lastRsu, vehicles: 5).SetUpAsync(First);
    }
}
