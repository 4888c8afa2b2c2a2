using RsuProvenance.Core.Optimisation;
using RsuProvenance.Core.Routing;
using RsuProvenance.Service.Parameters;

namespace RsuProvenance.Service.Dictionaries;

/// <summary>Settles everything about a dictionary but its version.</summary>
internal static class DictionaryPlan
{
    public static async Task<StoredDictionary> MakeAsync(
        DictionaryRequest request, GroundPlan ground, PrivacyFloors floors, CachedOptimiser optimiser, DateTime now,
        CancellationToken ct)
    {
        var cut = ground.Draft;
        RefuseTooFine(cut, floors, request.MaxExcludedShare);
        var (filters, n, target, predicted) = await ChooseFiltersAsync(request, ground, floors.Roster, optimiser, ct);
        return new()
        {
            Rsu = cut.Rsu,
            Version = cut.Version,
            PublishedAt = now,
            LengthMetres = cut.LengthMetres,
            SegmentLength = cut.SegmentLength,
            SegmentCount = cut.Tree.Count,
            Depth = cut.Segments.Max(segment => segment.Depth),
            Corridor = request.Rules.Corridor,
            Reach = cut.Rules.Reach,
            MaxHops = request.Rules.MaxHops,
            Decoder = request.Rules.Decoder,
            M1 = filters.M1,
            K1 = filters.K1,
            M2 = filters.M2,
            K2 = filters.K2,
            MaxAge = request.MaxAge,
            Blur = cut.Rules.Blur,
            N = n,
            TargetError = target,
            Bits = request.Bits,
            PredictedError = predicted,
            BroadcastBytes = Broadcast.Length(cut),
            MaxBroadcastBytes = request.MaxBroadcastBytes,
            Routing = ground.Rule.Kind,
            RadioRange = request.ChooseRadioRange(),
            RadioReach = ground.Rule.Kind is RoutingKind.Radio ? ground.Rule.Reach : null,
            RsuLatitude = ground.RsuPosition.Latitude,
            RsuLongitude = ground.RsuPosition.Longitude,
            South = cut.Grid?.Area.South,
            West = cut.Grid?.Area.West,
            North = cut.Grid?.Area.North,
            East = cut.Grid?.Area.East,
            Rows = cut.Grid?.Rows,
        };
    }

    private static void RefuseTooFine(SegmentDictionary cut, PrivacyFloors floors, double maxExcludedShare)
    {
        var length = SegmentDictionary.NominalLength(cut.SegmentLength, cut.Tree.Count);
        var (finest, excluded) = (floors.Finest(1 - maxExcludedShare), floors.Excluded(length));
        if (length < finest)
        {
            throw RefusalCode.TooFine.Exception(
                $"Segments of {cut.SegmentLength:0.##} m are too fine for {excluded} of the roster's {floors.Roster} " +
                $"vehicles. Ask for a segmentLength of at least {finest}, or set maxExcludedShare to " +
                $"{Math.Ceiling(1000.0 * excluded / floors.Roster) / 1000} to go on without them.");
        }
    }

    private static async Task<(Filters, int? N, double? TargetError, double? PredictedError)> ChooseFiltersAsync(
        DictionaryRequest request, GroundPlan ground, int roster, CachedOptimiser optimiser, CancellationToken ct)
    {
        var (hops, decoder) = (request.Rules.MaxHops, request.Rules.Decoder);
        var vehicles = decoder is DecoderKind.Compact ? DictionaryRenewer.WithRoom(roster) : roster;
        var scenario = Scenario.For(ground.Rule, request.N ?? Math.Max(vehicles, hops) + 1, hops, decoder);
        if (request.Filters?.ToFilters() is { } own)
            return (own, request.N, null, request.N is null ? null : await optimiser.PredictAsync(scenario, own, ct));

        var target = request.Bits is null ? request.TargetError ?? Optimiser.DefaultTarget : (double?)null;
        var chosen = await optimiser.TuneAsync(scenario, request.Bits, target, ct);
        return (chosen.Filters, scenario.N, target, chosen.PredictedError);
    }
}
