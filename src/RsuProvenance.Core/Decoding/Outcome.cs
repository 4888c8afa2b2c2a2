namespace RsuProvenance.Core.Decoding;

/// <summary>What decoding made of a packet.</summary>
public enum Outcome
{
    /// <summary>One regular arrangement is accepted.</summary>
    Resolved,

    /// <summary>Several regular arrangements are accepted, and none is picked.</summary>
    Ambiguous,

    /// <summary>Only arrangements in which one or two hops break the routing rule are accepted.</summary>
    Irregular,

    /// <summary>Too many bits are set, or a regular arrangement fits but is not accepted.</summary>
    Altered,

    /// <summary>No regular arrangement fits: a cleared bit, a wrong key or a relay that is not on the roster.</summary>
    Unrecoverable,

    /// <summary>The search spent its budget first.</summary>
    Undecided,
}
