using RsuProvenance.Core.Decoding;
using RsuProvenance.Core.Emulation;
using RsuProvenance.Core.Findings;
using RsuProvenance.Core.Models;
using RsuProvenance.Protocol;

namespace RsuProvenance.Benchmarks.Findings;

/// <summary>One run of emulated traffic through the real decoder and the detectors, with the tool's defaults.</summary>
internal sealed class Trial
{
    private readonly Dictionary<(FindingKind, long), (Finding Finding, DateTime RaisedAt)> findings = [];
    private readonly Dictionary<uint, Enrolment> enrolled = [];
    private readonly Detectors detectors = new();
    private readonly Emulator emulator;
    private readonly Decoder decoder;
    private readonly WatchedRoad road;
    private readonly int nodes;

    /// <param name="nodes">The n to tune for.</param>
    public Trial(Layout layout, int nodes, EmulatorOptions options)
    {
        this.nodes = nodes;
        var tuning = Optimiser.ForError(layout.Scenario(nodes), Layout.DefaultTargetError);
        var dictionary = layout.Cut(tuning.Filters);
        emulator = new Emulator(dictionary, layout.Rsu, options with { Nodes = nodes });
        decoder = new Decoder(dictionary.Tree, layout.Reach, tuning.Filters, layout.Decoder);
        var bounds = dictionary.Segments.Select(segment => segment.Bounds).ToArray();
        road = new WatchedRoad(1, dictionary.Tree, layout.Reach, bounds, Layout.DefaultTargetError);
    }

    public Fault Fault => emulator.Faults[0];
    public long Receptions { get; private set; }
    public IReadOnlyCollection<(Finding Finding, DateTime RaisedAt)> Findings => findings.Values;

    public Trial Play(IEnumerable<Snapshot> traffic)
    {
        foreach (var tick in traffic.Select(emulator.Step))
        {
            List<Symptom> symptoms = [];
            var roster = Enrol(tick);
            foreach (var delivery in tick.Deliveries)
                detectors.Observe(Receive(delivery, roster), symptoms);
            var now = tick.Deliveries is [.., var last] ? last.Time : tick.Time;
            if (RosterCheck.Of(now.UtcDateTime, 1, roster.Count, nodes) is { } outgrown)
                symptoms.Add(outgrown);
            symptoms.ForEach(Add);
        }

        return this;
    }

    private Roster Enrol(Tick tick)
    {
        foreach (var enrolment in tick.Enrolments)
            enrolled[enrolment.Id] = enrolment;
        foreach (var expired in enrolled.Values.Where(each => each.ExpiresAt <= tick.Time).ToArray())
            enrolled.Remove(expired.Id);
        return new Roster([.. enrolled.Values.Select(each => (each.Id, each.LinkKey))]);
    }

    private Observation Receive(Delivery delivery, Roster roster)
    {
        var decoded = decoder.Decode(delivery.Packet, delivery.From, roster);
        _ = PacketHeader.TryParse(delivery.Packet, out var header, out _);
        return new Observation(
            ++Receptions, delivery.Time.UtcDateTime, road, header.Source, header.Sequence, header.Hops, delivery.From,
            decoded.Outcome, decoded.Path ?? decoded.PartialPath ?? []);
    }

    private void Add(Symptom symptom)
    {
        var cause = (symptom.Kind, symptom.Subject);
        findings.TryAdd(cause, (new Finding { Kind = symptom.Kind, Subject = symptom.Subject }, symptom.At));
        findings[cause].Finding.Add(symptom);
    }
}
