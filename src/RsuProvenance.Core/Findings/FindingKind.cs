namespace RsuProvenance.Core.Findings;

public enum FindingKind
{
    /// <summary>A hop breaks the routing rule, as a wormhole or a false location would.</summary>
    BrokenRoute,

    /// <summary>One vehicle is in two places further apart than it could have driven.</summary>
    ImpossibleTravel,

    /// <summary>A segment has gone silent while its neighbour toward the RSU still talks.</summary>
    SilentStretch,

    /// <summary>The RSU has stored nothing for longer than it should.</summary>
    SilentRsu,

    /// <summary>Altered or unrecoverable packets gather on one vehicle.</summary>
    SuspectVehicle,

    /// <summary>The roster is larger than the dictionary was tuned for.</summary>
    RosterOutgrown,

    /// <summary>Far more packets are ambiguous or undecided than the dictionary promises.</summary>
    ErrorRate,
}
