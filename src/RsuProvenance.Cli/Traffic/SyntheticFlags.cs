using System.CommandLine;
using RsuProvenance.Cli.Client;
using RsuProvenance.Cli.Terminal;
using RsuProvenance.Core.Emulation;
using RsuProvenance.Protocol;

namespace RsuProvenance.Cli.Traffic;

/// <summary>
/// The options of <c>emulate</c> and <c>demo</c>, which make their own traffic and can stage faults in it.
/// </summary>
internal sealed class SyntheticFlags
{
    private const int DefaultFaultAfter = 30;

    private readonly TrafficFlags shared = new("The road: GeoJSON, GPX, KML or CSV. [default: 2.8 km of the A 10]");

    private readonly Option<int?> seconds = Flags.Whole(
        "--seconds", "seconds", "End after this much traffic. [default: go on until Ctrl-C]", 1, 30 * 86_400);

    private readonly Option<int?> vehicles = Flags.Whole(
        "--vehicles", "count", "Vehicles on the road at once, on average. [default: 45 for each km]", 1, 5000);

    private readonly Option<double?> meanSpeed =
        Flags.Number(
            "--mean-speed", "km/h", $"How fast they drive. [default: {SyntheticTraffic.DefaultSpeed}]", 1, 250);

    private readonly Option<FaultKind[]> faults = Flags.Choices<FaultKind>("--fault", "kind", "A fault to stage.");

    private readonly Option<int?> faultAfter = Flags.Whole(
        "--fault-after", "seconds",
        $"Clean traffic before the faults begin. [default: {DefaultFaultAfter}, or a third of a shorter run]",
        0, 30 * 86_400);

    public void AddTo(Command command)
    {
        foreach (var option in new Option[] { seconds, vehicles, meanSpeed, faults, faultAfter })
            command.Options.Add(option);
        shared.AddTo(command);
    }

    public bool WantsJson(ParseResult parsed) => parsed.GetValue(shared.Json);

    public SyntheticRun Read(ParseResult parsed, ExistingRsu? existing, uint? rsu = null)
    {
        var length = parsed.GetValue(seconds);
        var kinds = parsed.GetValue(faults) ?? [];
        var after = parsed.GetValue(faultAfter) ?? Math.Min(DefaultFaultAfter, length / 3 ?? DefaultFaultAfter);
        if (parsed.GetValue(faultAfter) is not null && kinds is [])
            throw new CommandException(ExitCode.Usage, "--fault-after needs a --fault to stage.");
        if (after >= length)
            throw new CommandException(ExitCode.Usage, "--fault-after must be less than --seconds.");

        var plan = shared.Plan(parsed, existing, kinds is [] ? DecoderKind.Exact : DecoderKind.Sealed).WithinEarshot();
        var options = shared.EmulatorOptions(parsed) with { Faults = kinds };
        plan.Rehearse(options);
        var traffic = new SyntheticTraffic(plan.Layout.Road)
        {
            Vehicles = parsed.GetValue(vehicles),
            MeanSpeed = parsed.GetValue(meanSpeed) ?? SyntheticTraffic.DefaultSpeed,
            Seed = options.Seed,
        };

        var file = shared.RoadPath(parsed);
        if (file is null && existing is null)
            Output.Say(SampleRoad.Credit);
        var road = file is null ? SampleRoad.Name : Path.GetFileName(file);
        return new SyntheticRun(plan with { Rsu = rsu }, road, traffic, options, length, after);
    }
}
