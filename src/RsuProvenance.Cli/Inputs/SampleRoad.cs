using RsuProvenance.Core.Roads;

namespace RsuProvenance.Cli.Inputs;

/// <summary>The stretch of motorway that is built into the tool.</summary>
internal static class SampleRoad
{
    public const string Name = "A 10";

    public const string Credit = "The road is the A 10 south of Berlin: © OpenStreetMap contributors, ODbL 1.0.";

    public static IReadOnlyList<Position> Points() =>
        RoadReader.Read(typeof(SampleRoad).Assembly.GetManifestResourceStream("a10.geojson")!, new()).Points;
}
