namespace RsuProvenance.Core.Files;

/// <summary>The most that the readers accept. A trace is streamed, so its size has no limit.</summary>
public static class FileLimits
{
    /// <summary>Bytes in a road or a roster, once unpacked.</summary>
    public const int MaxUnpackedBytes = 128 << 20;

    /// <summary>Bytes in a GeoJSON road, which is held in memory while it is read.</summary>
    public const int MaxGeoJsonBytes = 32 << 20;

    /// <summary>Bytes in a KMZ or other zip archive, as packed.</summary>
    public const int MaxZipBytes = 32 << 20;

    /// <summary>Files in a KMZ or other zip archive.</summary>
    public const int MaxZipEntries = 10_000;

    /// <summary>Rows in a road or a roster, the empty ones included. A whole spreadsheet has fewer.</summary>
    public const int MaxRows = 1_100_000;

    /// <summary>Cells in a row.</summary>
    public const int MaxColumns = 2_000;

    /// <summary>Distinct names of elements and attributes in XML.</summary>
    public const int MaxXmlNames = 10_000;

    /// <summary>Characters in one row, line or XML node. KML and WKT keep a whole line in one.</summary>
    public const int MaxRecordLength = 8 << 20;

    /// <summary>Levels of nesting in JSON and XML.</summary>
    public const int MaxDepth = 64;

    /// <summary>Points in all the lines of a road file.</summary>
    public const int MaxRoadPoints = 500_000;

    /// <summary>Vehicles in a roster file.</summary>
    public const int MaxRosterRows = 100_000;

    /// <summary>Distinct vehicles in a trace.</summary>
    public const int MaxTraceVehicles = 1_000_000;

    /// <summary>Fixes in a trace that is not in time order, and so has to be sorted in memory.</summary>
    public const int MaxSortedFixes = 10_000_000;
}
