namespace RsuProvenance.Protocol.Tests.Dictionaries;

public class GeodesyTests
{
    private static readonly Case[] Cases = Vectors.Read<Case>("geodesics");

    [Fact]
    public void Distances_agree_with_GeographicLib_to_a_millimetre_in_both_directions() => Assert.All(Cases, item =>
    {
        Assert.Equal(item.Metres, Geodesy.Distance(item.From, item.To), tolerance: 0.001);
        Assert.Equal(item.Metres, Geodesy.Distance(item.To, item.From), tolerance: 0.001);
    });

    [Fact]
    public void A_point_on_the_way_agrees_with_GeographicLib_to_a_centimetre() => Assert.All(Cases, item =>
    {
        var quarter = Geodesy.Between(item.From, item.To, 0.25);

        // Between antipodes, several ways are equally short.
        Assert.InRange(Geodesy.Distance(quarter, item.Quarter ?? quarter), 0, 0.01);
        Assert.Equal(item.Metres * 0.75, Geodesy.Distance(quarter, item.To), tolerance: 0.01);
        Assert.True(quarter.IsValid);
    });

    [Fact]
    public void A_line_is_as_long_as_its_steps_and_a_repeated_point_adds_nothing() =>
        Assert.Equal(700, Geodesy.Length([Roads.At(0), Roads.At(300), Roads.At(300), Roads.At(300, 400)]), 0.001);

    private sealed record Case(Position From, Position To, double Metres, Position? Quarter);
}
