using System.Globalization;
using RsuProvenance.Core.Roads;

namespace RsuProvenance.Core.Emulation;

/// <summary>
/// Free-flowing traffic on three lanes each way. The road starts full, and vehicles then enter at both ends at random.
/// </summary>
public sealed class SyntheticTraffic(IReadOnlyList<Position> road)
{
    public const double DefaultSpeed = 105;

    private const double VehiclesPerKilometre = 45;
    private const double LaneWidth = 3.5;
    private const double MetresPerDegree = 111_320;

    // Shares of the mean speed, from the lane by the median outward.
    private static readonly double[] LaneSpeeds = [1.2, 1.0, 0.8];

    private readonly MeasuredLine line = new(road);

    /// <summary>How many vehicles are on the road at once, on average. By default 45 to the kilometre.</summary>
    public int? Vehicles { get; init; }

    /// <summary>In kilometres an hour.</summary>
    public double MeanSpeed { get; init; } = DefaultSpeed;

    public int Seed { get; init; } = 1;

    private double Length => line.Metres;

    /// <summary>A road that winds through an area, in streets about 200 m apart.</summary>
    public static Position[] Streets(Bounds area)
    {
        var count = Math.Clamp((int)((area.North - area.South) * MetresPerDegree / 200), 1, 200);
        return
        [
            .. from street in Enumerable.Range(0, count)
               from east in street % 2 == 0 ? [0.02, 0.98] : (double[])[0.98, 0.02]
               select new Position(
                   double.Lerp(area.South, area.North, (street + 0.5) / count),
                   double.Lerp(area.West, area.East, east)),
        ];
    }

    /// <summary>One snapshot a second, without end. Every enumeration gives the same traffic.</summary>
    public IEnumerable<Snapshot> Snapshots(DateTimeOffset start)
    {
        var random = new Random(Seed);
        var count = Vehicles ?? Math.Max(2, (int)Math.Round(Length / 1000 * VehiclesPerKilometre));
        var secondsBetweenArrivals = Length / (MeanSpeed / 3.6) / count;
        var entered = 0L;
        var drivers = Enumerable.Range(0, count).Select(_ => Enter(random.NextDouble() * Length)).ToList();
        var nextArrival = Wait();
        for (var time = start; ; time += Snapshot.Step)
        {
            yield return new Snapshot(time, [.. drivers.Select(driver => (driver.Name, PositionOf(driver)))]);

            foreach (var driver in drivers)
                driver.Drive(random);
            for (nextArrival--; nextArrival <= 0; nextArrival += Wait())
                drivers.Add(Enter(-nextArrival * MeanSpeed / 3.6));
            drivers.RemoveAll(driver => driver.Travelled >= Length);
        }

        double Wait() => -Math.Log(1 - random.NextDouble()) * secondsBetweenArrivals;

        Driver Enter(double travelled)
        {
            var lane = random.Next(LaneSpeeds.Length);
            var speed = MeanSpeed / 3.6 * LaneSpeeds[lane] * (0.93 + 0.14 * random.NextDouble());
            var name = string.Create(CultureInfo.InvariantCulture, $"vehicle-{++entered}");
            return new Driver(name, forward: random.Next(2) == 0, lane, speed) { Travelled = travelled };
        }
    }

    private Position PositionOf(Driver driver)
    {
        var (from, to, share) = line.StepAt(driver.Forward ? driver.Travelled : Length - driver.Travelled);
        var (centre, step) = (Geodesy.Between(from, to, share), Math.Max(Geodesy.Distance(from, to), 1e-9));
        var shrink = Math.Cos(double.DegreesToRadians(centre.Latitude));
        var north = (to.Latitude - from.Latitude) * MetresPerDegree / step;
        var east = Math.IEEERemainder(to.Longitude - from.Longitude, 360) * shrink * MetresPerDegree / step;
        var right = (driver.Forward ? 1 : -1) * (driver.Lane + 1) * LaneWidth / MetresPerDegree;
        return new Position(
            centre.Latitude - east * right, Math.IEEERemainder(centre.Longitude + north * right / shrink, 360));
    }

    private sealed class Driver(string name, bool forward, int lane, double wantedSpeed)
    {
        private double drift;

        public string Name => name;

        public bool Forward => forward;

        public int Lane => lane;

        public double Travelled { get; set; }

        public void Drive(Random random)
        {
            drift = 0.9 * drift + 0.04 * (random.NextDouble() - 0.5);
            Travelled += wantedSpeed * (1 + drift);
        }
    }
}
