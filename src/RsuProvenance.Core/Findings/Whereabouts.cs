using System.Runtime.InteropServices;
using RsuProvenance.Protocol;

namespace RsuProvenance.Core.Findings;

/// <summary>Where each vehicle was last seen on a resolved path, and whether it could have driven there.</summary>
internal sealed class Whereabouts
{
    /// <summary>In metres a second: 252 km/h.</summary>
    private const double TopSpeed = 70;

    /// <summary>For a fix that is a little old, and for clocks that differ.</summary>
    private const double SpareSeconds = 3;

    /// <summary>A sequence number further than this from its arrival is no time, but a count.</summary>
    private const double LongestDelay = 60;

    private const int MostVehicles = 50_000;
    private static readonly TimeSpan Memory = TimeSpan.FromMinutes(5);

    private readonly Dictionary<uint, Sighting> latest = [];

    /// <summary>As JSON, these would be most of the cost of saving the detectors.</summary>
    public byte[] Packed
    {
        get => MemoryMarshal.AsBytes(latest.Values.ToArray().AsSpan()).ToArray();
        init
        {
            foreach (var sighting in MemoryMarshal.Cast<byte, Sighting>(value.AsSpan()))
                latest[sighting.Vehicle] = sighting;
        }
    }

    public Sighting? Of(uint vehicle) => latest.TryGetValue(vehicle, out var sighting) ? sighting : null;

    public int Count(Func<Sighting, bool> matches) => latest.Values.Count(matches);

    public void Follow(Observation seen, List<Symptom> symptoms)
    {
        var age = Sequence.Distance(seen.Sequence, seen.At).TotalSeconds;
        var delay = (float)(age <= LongestDelay ? age : 0);
        foreach (var (vehicle, segment) in seen.Path)
        {
            var now = new Sighting(
                seen.At.Ticks, seen.Number, vehicle, (ushort)seen.Road.Version, (ushort)segment, delay);
            var known = latest.TryGetValue(vehicle, out var before);
            if (known && before.Segment != now.Segment && before.Dictionary == now.Dictionary)
                Compare(seen, before, now, symptoms);
            if (known ? now.Ticks >= before.Ticks : latest.Count < MostVehicles)
                latest[vehicle] = now;
        }
    }

    public void Forget(DateTime now) => latest.Forget(sighting => now - sighting.At > Memory);

    private static void Compare(Observation seen, Sighting before, Sighting now, List<Symptom> symptoms)
    {
        var seconds = (now.At - before.At).Duration().TotalSeconds + Math.Max(before.Delay, now.Delay) + SpareSeconds;
        if (seen.Road.Gap(before.Segment, now.Segment) is var gap && gap > TopSpeed * seconds)
        {
            symptoms.Add(seen.Shows(FindingKind.ImpossibleTravel) with
            {
                Vehicle = now.Vehicle,
                Segment = now.Segment,
                OtherSegment = before.Segment,
                Observed = gap,
                Allowed = TopSpeed * seconds,
                Receptions = [before.Reception, now.Reception],
            });
        }
    }

    /// <param name="Delay">The seconds that the packet was on its way, at any of which the vehicle carried it.</param>
    [StructLayout(LayoutKind.Sequential, Pack = 4)]
    internal readonly record struct Sighting(
        long Ticks, long Reception, uint Vehicle, ushort Dictionary, ushort Segment, float Delay)
    {
        public DateTime At => new(Ticks, DateTimeKind.Utc);
    }
}
