namespace RsuProvenance.Cli.Research;

internal sealed record ChartAxis(string Label, bool Logarithmic = false)
{
    public static ChartAxis Error { get; } = new("Share of packets not resolved", Logarithmic: true);

    public double Place(double value) => Logarithmic ? Math.Log10(value) : value;
}
