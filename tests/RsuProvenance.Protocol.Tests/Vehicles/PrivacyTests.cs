using Microsoft.Extensions.Time.Testing;
using static RsuProvenance.Protocol.Tests.Roads;

namespace RsuProvenance.Protocol.Tests.Vehicles;

public class PrivacyTests
{
    private readonly FakeTimeProvider _clock = new();
    private readonly Vehicle _vehicle;

    public PrivacyTests()
    {
        _vehicle = new Vehicle(7, new byte[16], rsu: 1, new PrivacyRules { MinSegmentLength = 150 }, _clock);
        _vehicle.MoveTo(At(450));
    }

    [Fact]
    public void A_vehicle_does_not_embed_under_segments_finer_than_its_floor()
    {
        Assert.Equal(DictionaryRefusal.TooFine, _vehicle.Accept(Cut(Straight, 6)));
        Assert.Equal(DropReason.NoDictionary, _vehicle.Start(new byte[20]));
        Assert.Equal(DictionaryRefusal.None, _vehicle.Accept(Cut(Straight, 5, version: 2)));
    }

    [Fact]
    public void A_new_cut_waits_an_hour_and_the_old_one_serves_until_then()
    {
        SegmentDictionary[] cuts =
        [
            Cut([At(60), At(860)], 4, version: 2),
            Cut(Straight, 3, version: 2),
            Cut(Straight, 4, version: 2, rules: Rules with { Corridor = 3 }),
        ];
        _vehicle.Accept(Cut(Straight, 4));

        _clock.Advance(TimeSpan.FromMinutes(59));
        Assert.All(cuts, cut => Assert.Equal(DictionaryRefusal.CutTooSoon, _vehicle.Accept(cut)));
        Assert.Equal(3, _vehicle.Segment);

        _clock.Advance(TimeSpan.FromMinutes(1));
        Assert.Equal(DictionaryRefusal.None, _vehicle.Accept(cuts[0]));
        Assert.Equal(2, _vehicle.Segment);
        Assert.Equal(DictionaryRefusal.CutTooSoon, _vehicle.Accept(Cut(Straight, 4, version: 3)));
    }

    [Fact]
    public void New_filters_are_no_new_cut_and_do_not_restart_the_hour()
    {
        _vehicle.Accept(Cut(Straight, 4));
        _clock.Advance(TimeSpan.FromMinutes(59));
        var retuned = Cut(Straight, 4, version: 2, rules: Rules with { Filters = new Filters(64, 3, 160, 7) });

        Assert.Equal(DictionaryRefusal.None, _vehicle.Accept(Parse(Json(retuned))));
        Assert.Equal(40, _vehicle.PacketBytes);
        _clock.Advance(TimeSpan.FromMinutes(1));
        Assert.Equal(DictionaryRefusal.None, _vehicle.Accept(Cut(Straight, 3, version: 3)));
    }

    [Fact]
    public void Only_its_own_RSUs_newest_dictionary_is_taken()
    {
        _vehicle.Accept(Cut(Straight, 4, version: 5));

        Assert.Equal(DictionaryRefusal.None, _vehicle.Accept(Cut(Straight, 4, version: 5)));
        Assert.Equal(DictionaryRefusal.Outdated, _vehicle.Accept(Cut(Straight, 4, version: 4)));
        Assert.Equal(DictionaryRefusal.Outdated, _vehicle.Accept(Cut(Straight, 4, At(800), version: 5)));
        Assert.Equal(
            DictionaryRefusal.OtherRsu, _vehicle.Accept(SegmentDictionary.Cut(2, 6, Straight, At(0), 4, Rules)));
    }

    [Fact]
    public void A_floor_that_is_no_number_is_refused() => Assert.Throws<ArgumentException>(
        () => new Vehicle(7, new byte[16], 1, new PrivacyRules { MinSegmentLength = double.NaN }));
}
