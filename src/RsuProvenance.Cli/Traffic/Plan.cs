using System.Net;
using RsuProvenance.Cli.Client;
using RsuProvenance.Cli.Terminal;
using RsuProvenance.Core.Emulation;
using RsuProvenance.Core.Models;
using RsuProvenance.Protocol;

namespace RsuProvenance.Cli.Traffic;

/// <summary>What a run needs of the service before its first packet, and the steps that set that up.</summary>
/// <param name="Publishes">False where the run uses the dictionary that the existing RSU has.</param>
internal sealed record Plan(Layout Layout, ExistingRsu? Existing, bool Publishes, double TargetError)
{
    public const string RsuHelp =
        "The RSU to use. One that exists keeps its place and vehicles, and its dictionary "
        + "unless an option changes that. [default: a new one, from 1000]";

    // Low ids stay free for the user's own RSUs, and for the manual's examples.
    private const uint FirstEmulatedRsu = 1000;
    private const int SecondsUntilSilent = 20;
    private const int LongestName = 100;

    /// <summary>The id for a new RSU. By default, the first free one from 1000.</summary>
    public uint? Rsu { get; init; }

    public SegmentDictionary Segments() => Publishes ? Layout.Cut() : Existing!.Current!.Dictionary;

    public Plan WithinEarshot()
    {
        var heard = Layout.WithinEarshot();
        if (heard != Layout)
        {
            Output.Say(
                $"Using {Geodesy.Length(heard.Road):N0} m of the road's {Geodesy.Length(Layout.Road):N0} m: "
                + $"packets from further away seldom reach the RSU in {Layout.MaxHops} hops.");
        }

        return this with { Layout = heard };
    }

    /// <summary>Fails where a fault cannot be staged, before anything is set up.</summary>
    public void Rehearse(EmulatorOptions options)
    {
        try
        {
            _ = new Emulator(Segments(), Layout.Rsu, options);
        }
        catch (ArgumentException e)
        {
            throw new CommandException(ExitCode.Usage, e.Message, e);
        }

        if (options.Faults.Count > 0 && Layout.Decoder is not DecoderKind.Sealed)
            Output.Warn("Without the sealed decoder, a cheating vehicle can make a packet resolve wrongly.");
    }

    /// <param name="name">The name of a new RSU.</param>
    /// <param name="start">The traffic's first moment.</param>
    public async Task<Session> SetUpAsync(
        ServiceClient client, string name, Census census, DateTimeOffset start, EmulatorOptions options,
        CancellationToken ct)
    {
        var nodes = Math.Max(census.Nodes + (Existing?.EnrolledAt(start) ?? 0), Layout.MaxHops + 1);
        if (Publishes && Optimiser.Mistakes(Layout.Scenario(nodes)) is [_, ..] mistakes)
        {
            throw new CommandException(
                ExitCode.Usage,
                $"No filters can be tuned for this: {string.Join(' ', mistakes)} The reach is --radio-range over "
                + "--segment-length, and n follows from the number of vehicles.");
        }

        var rsu = Existing?.Id ?? await AddRsuAsync(client, name, options.Faults.Contains(FaultKind.SilentRsu), ct);
        var published = Publishes ? await PublishAsync(client, rsu, nodes, ct) : Existing!.Current!;
        Output.Say(published.ToString());
        var emulator = new Emulator(published.Dictionary, Layout.Rsu, options with
        {
            FirstVehicle = Existing?.FirstFreeVehicle() ?? 1,
            Nodes = published.Nodes ?? nodes,
        });
        return new Session(client, emulator, published);
    }

    private async Task<uint> AddRsuAsync(ServiceClient client, string name, bool watchSilence, CancellationToken ct)
    {
        // An emulated RSU falls silent whenever its run ends, which is no finding.
        var body = new
        {
            name = string.Concat(Output.Printable(name).EnumerateRunes().Take(LongestName)),
            position = new { Layout.Rsu.Latitude, Layout.Rsu.Longitude },
            silentAfter = watchSilence ? SecondsUntilSilent : 0,
        };
        while (true)
        {
            var id = Rsu ?? await FirstFreeRsuAsync(client, ct);
            var answer = await client.SendAsync(HttpMethod.Put, $"v1/rsus/{id}", body, ct);
            answer.OrThrow();
            // Otherwise another run took the same id a moment ago.
            if (answer.Status is HttpStatusCode.Created || Rsu is not null)
                return id;
        }
    }

    private static async Task<uint> FirstFreeRsuAsync(ServiceClient client, CancellationToken ct)
    {
        var taken = await client.ListAsync("v1/rsus", null, ct)
            .Select(rsu => rsu.GetProperty("id").GetUInt32()).ToHashSetAsync(cancellationToken: ct);
        var id = FirstEmulatedRsu;
        while (taken.Contains(id))
            id++;
        return id;
    }

    private async Task<PublishedDictionary> PublishAsync(
        ServiceClient client, uint rsu, int nodes, CancellationToken ct)
    {
        var dictionary = new NewDictionary(LineString.Through(Layout.Road))
        {
            Segments = Layout.Segments,
            Corridor = Layout.Corridor,
            Reach = Layout.Reach,
            MaxHops = Layout.MaxHops,
            Decoder = Layout.Decoder,
            TargetError = TargetError,
            N = nodes,
            MaxAge = Existing?.Current?.Dictionary.Rules.MaxAge,
        };
        return PublishedDictionary.From(await client.PublishAsync(rsu, dictionary, ct));
    }
}
