using System.Globalization;

namespace RsuProvenance.Cli.Research;

/// <summary>Writes points in one layout for every experiment: the setting, the models, then the simulation.</summary>
internal static class PointsCsv
{
    private static readonly (string Name, Func<Point, object?> Value)[] Columns =
    [
        ("x", point => Rounded(point.X)),
        ("n", point => point.Trial.Scenario.N),
        ("hops", point => point.Trial.Scenario.Hops),
        ("segments", point => point.Trial.Scenario.Segments),
        ("reach", point => point.Trial.Scenario.Reach),
        ("decoder", point => point.Trial.Scenario.Decoder.Name()),
        ("m1", point => point.Trial.Filters.M1),
        ("k1", point => point.Trial.Filters.K1),
        ("m2", point => point.Trial.Filters.M2),
        ("k2", point => point.Trial.Filters.K2),
        ("packetBytes", point => point.Trial.Filters.PacketBytes(point.Trial.Scenario.Decoder)),
        ("printedError", point => Rounded(point.Printed)),
        ("countedError", point => Rounded(point.Counted)),
        ("predictedError", point => Rounded(point.Predicted)),
        ("simulatedError", point => Rounded(point.Tally.Error)),
        ("simulatedLow", point => Rounded(point.Tally.Interval.Low)),
        ("simulatedHigh", point => Rounded(point.Tally.Interval.High)),
        ("packets", point => point.Tally.Packets),
        ("ambiguous", point => point.Tally.Ambiguous),
        ("undecided", point => point.Tally.Undecided),
        ("wrong", point => point.Tally.Wrong),
        ("meanTests", point => Math.Round(point.Tally.MeanTests)),
    ];

    // Every field is a number or a decoder's name, so none needs quoting.
    public static void Write(string path, IEnumerable<Point> points) => File.WriteAllLines(path,
    [
        string.Join(',', Columns.Select(column => column.Name)),
        .. points.Select(point => string.Join(',', Columns.Select(column => column.Value(point)))),
    ]);

    private static string? Rounded(double? value) => value?.ToString("g5", CultureInfo.InvariantCulture);
}
