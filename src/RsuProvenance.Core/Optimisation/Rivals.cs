using System.Runtime.CompilerServices;
using RsuProvenance.Core.Routing;

namespace RsuProvenance.Core.Optimisation;

/// <summary>
/// How many regular arrangements stand close to the true one, on average, by the number of edges and the number of
/// locations in which they differ from it.
/// </summary>
internal sealed class Rivals
{
    /// <summary>Rivals that differ in more edges or more locations than this are too unlikely to count.</summary>
    public const int MostDifferences = 5;

    private readonly double[,] counts;

    private Rivals(double[,] counts)
    {
        this.counts = counts;
        counts[0, 0] = 0;
    }

    public double this[int edges, int locations] => counts[edges, locations];

    /// <summary>Rivals through any vehicles of the roster.</summary>
    public static Rivals Of(Scenario scenario, CancellationToken cancellation = default)
    {
        if (scenario.Routing is RoutingKind.Radio)
            return new Rivals(new RadioRivals(scenario, new RadioWalks(scenario)).Count());

        var sequences = scenario.Sequences;
        var counts = new RivalWalk(sequences, scenario.N - 1 - scenario.Hops).Count(cancellation);
        counts[3, 0] += Exchanges(sequences);
        return new Rivals(counts);
    }

    /// <summary>Rivals through the true vehicles, in their true order.</summary>
    public static Rivals OnKnownPath(
        SegmentSequences sequences, IReadOnlyList<int>? depths = null, CancellationToken cancellation = default) =>
        new(new RivalWalk(sequences, spare: 0, depths).Count(cancellation));

    /// <summary>The mean number that both filters accept. With no edge filter, the path is taken as known.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Surviving(FilterOdds? edgeFilter, FilterOdds locationFilter)
    {
        var mean = 0.0;
        for (var edges = 0; edges <= (edgeFilter is null ? 0 : MostDifferences); edges++)
        {
            var passingLocations = 0.0;
            for (var locations = 0; locations <= MostDifferences; locations++)
                passingLocations += counts[edges, locations] * locationFilter.Survival(locations);
            mean += passingLocations * (edgeFilter?.Survival(edges) ?? 1);
        }

        return mean;
    }

    // Two neighbouring blocks of relays in one segment can change places, at the price of three edges. A stretch of
    // relays can be cut into two blocks at each of its inner gaps.
    private static double Exchanges(SegmentSequences sequences)
    {
        var beginnings = sequences.Beginnings();
        var total = 0.0;
        for (var first = 2; first < sequences.Hops; first++)
        {
            for (var last = first + 1; last < sequences.Hops; last++)
            {
                var (gaps, behind) = (last - first, sequences.Hops - last);
                for (var depth = 0; depth < sequences.Depths; depth++)
                    total += gaps * beginnings[first, depth] * sequences.Endings(behind, depth);
            }
        }

        return total / sequences.Count;
    }
}
