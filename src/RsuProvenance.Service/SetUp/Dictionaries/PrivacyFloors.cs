namespace RsuProvenance.Service.Dictionaries;

/// <summary>The shortest segment that each vehicle on a roster accepts.</summary>
/// <param name="ascending">Each length in metres, and how many vehicles ask for it.</param>
internal sealed class PrivacyFloors((double Metres, int Vehicles)[] ascending)
{
    /// <summary>Keeps a share such as 0.07 of 100 from being read as a little over 7.</summary>
    private const double Rounding = 1e-9;

    public static PrivacyFloors None { get; } = new([]);

    /// <summary>The vehicles that have not expired.</summary>
    public int Roster { get; } = ascending.Sum(floor => floor.Vehicles);

    public static PrivacyFloors Of(IEnumerable<double?> floors) =>
        new([.. floors.Select(floor => (floor ?? 0, 1)).Order()]);

    public static async Task<PrivacyFloors> OfAsync(ProvenanceDb db, uint rsu, CancellationToken ct) => new(
        await (await db.VehiclesAtAsync(rsu, ct)).At(db.Clock.Now).GroupBy(vehicle => vehicle.MinSegmentLength ?? 0)
            .OrderBy(same => same.Key).Select(same => new ValueTuple<double, int>(same.Key, same.Count()))
            .ToArrayAsync(ct));

    /// <summary>How many vehicles would take no part under segments of this length.</summary>
    public int Excluded(double segmentLength) =>
        ascending.Where(floor => floor.Metres > segmentLength).Sum(floor => floor.Vehicles);

    /// <summary>The shortest length that at least this share of the roster accepts; 0 where any will do.</summary>
    public double Finest(double share)
    {
        var (finest, accepting) = (0.0, 0);
        foreach (var floor in ascending.TakeWhile(_ => accepting < share * Roster - Rounding))
            (finest, accepting) = (floor.Metres, accepting + floor.Vehicles);
        return finest;
    }
}
