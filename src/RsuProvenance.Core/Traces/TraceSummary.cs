namespace RsuProvenance.Core.Traces;

/// <summary>What a trace holds.</summary>
/// <param name="Vehicles">In the order of their first fixes in the file.</param>
/// <param name="Warnings">Counts of the fixes that were skipped or are suspect.</param>
/// <param name="First">The earliest time.</param>
/// <param name="Last">The latest time.</param>
public sealed record TraceSummary(
    IReadOnlyList<VehicleSummary> Vehicles, IReadOnlyList<string> Warnings, DateTimeOffset First, DateTimeOffset Last)
{
    /// <summary>False where times count from the start of a run or of a day. No GPS fix is older than 1980.</summary>
    public bool Dated => First.Year >= 1980;
}

/// <summary>One vehicle's part of a trace.</summary>
/// <param name="LengthMetres">The distance from fix to fix, on the WGS84 ellipsoid.</param>
/// <param name="Seconds">From its earliest fix to its latest.</param>
public sealed record VehicleSummary(string Id, long Fixes, double LengthMetres, double Seconds);
