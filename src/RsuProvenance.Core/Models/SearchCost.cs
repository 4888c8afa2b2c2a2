namespace RsuProvenance.Core.Models;

/// <summary>Predicts how many tests the decoder spends on an honest packet, and how often it runs out.</summary>
internal sealed class SearchCost(Scenario scenario)
{
    private const double Budget = 2_000_000;

    private readonly int _reach = scenario.Sequences.Reach;

    /// <summary>The tests that following the true path alone takes.</summary>
    public double Floor { get; } = (Math.Max(0, scenario.Hops - 2) * (scenario.N - 1.0)) + scenario.Hops;

    /// <summary>The most tests that a packet may take on average for filters to be worth offering.</summary>
    public double Allowance => (1.6 * Floor) + 2000;

    /// <summary>A quick figure that the mean of <see cref="Estimate"/> is never below.</summary>
    public double AtLeast(FilterOdds edges, FilterOdds locations) => Floor + Wasted(edges.MeanPass, locations.MeanPass);

    public (double MeanTests, double Undecided) Estimate(FilterOdds edges, FilterOdds locations)
    {
        double mean = Floor, undecided = 0;
        foreach (var edge in edges.Fills)
        {
            foreach (var location in locations.Fills)
            {
                var wasted = Wasted(edge.Passes, location.Passes);
                mean += edge.Chance * location.Chance * wasted;
                undecided += edge.Chance * location.Chance * Math.Exp((Floor - Budget) / wasted);
            }
        }

        return (mean, Math.Min(1, undecided));
    }

    private double Wasted(double edgePasses, double locationPasses)
    {
        var branching = edgePasses * (((scenario.N - 2) * (_reach + 1) * locationPasses) + 2) + (_reach * locationPasses);
        double subtree = 0, nodes = 0;
        for (var left = 1; left <= scenario.Hops - 3; left++)
        {
            subtree = branching * (1 + subtree);
            nodes += subtree;
        }

        return nodes * (scenario.N - 1);
    }
}
