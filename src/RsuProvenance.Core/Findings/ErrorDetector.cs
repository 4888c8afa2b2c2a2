using RsuProvenance.Core.Decoding;

namespace RsuProvenance.Core.Findings;

/// <summary>
/// Page's cumulative sum test: it adds up how much better each outcome agrees with five times the expected error than
/// with the expected error itself. So it needs no window, and suits a busy road and a quiet one alike.
/// </summary>
internal sealed class ErrorDetector
{
    /// <summary>At the expected error, a false alarm takes on average at least e to this power packets.</summary>
    private const double Alarm = 20;
    private const double Excess = 5;

    /// <summary>Stands in for a smaller target, a few times which would trouble nobody.</summary>
    private const double LeastExpected = 0.001;

    public int Version { get; set; }
    public double Sum { get; set; }
    public bool Raised { get; set; }

    /// <summary>This and the next two count from when the sum last left zero.</summary>
    public long Packets { get; set; }
    public long Failures { get; set; }
    public DateTime Since { get; set; }

    public void Observe(Observation seen, List<Symptom> symptoms)
    {
        var failed = seen.Outcome is Outcome.Ambiguous or Outcome.Undecided;
        if (seen.Road.Version > Version)
        {
            Reset(seen.At, symptoms);
            Version = seen.Road.Version;
        }

        if (seen.Road.Version < Version || !(failed || (seen.Outcome is Outcome.Resolved && Sum > 0)))
            return;

        var expected = Math.Clamp(seen.Road.ExpectedError, LeastExpected, 1 - LeastExpected);
        var feared = Math.Min(Excess * expected, (1 + expected) / 2);
        Sum = Math.Min(Alarm, Sum + Math.Log(failed ? feared / expected : (1 - feared) / (1 - expected)));
        Since = Packets++ == 0 ? seen.At : Since;
        Failures += failed ? 1 : 0;
        Raised |= Sum >= Alarm;
        if (Sum <= 0)
        {
            Reset(seen.At, symptoms);
        }
        else if (Raised && failed)
        {
            symptoms.Add(seen.Shows(FindingKind.ErrorRate) with
            {
                Since = Since,
                Observed = (double)Failures / Packets,
                Allowed = seen.Road.ExpectedError,
            });
        }
    }

    private void Reset(DateTime at, List<Symptom> symptoms)
    {
        if (Raised)
            symptoms.Add(new Symptom(FindingKind.ErrorRate, at) { Dictionary = Version, Clears = true });
        (Sum, Raised, Packets, Failures) = (0, false, 0, 0);
    }
}
