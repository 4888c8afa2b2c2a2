namespace RsuProvenance.Core.Findings;

public static class RosterCheck
{
    /// <summary>The symptom of a roster that, with the RSU, is above a dictionary's n. Null where it is not.</summary>
    public static Symptom? Of(DateTime at, int dictionary, int roster, int? n) => roster + 1 > n
        ? new Symptom(FindingKind.RosterOutgrown, at) { Dictionary = dictionary, Observed = roster, Allowed = n - 1 }
        : null;
}
