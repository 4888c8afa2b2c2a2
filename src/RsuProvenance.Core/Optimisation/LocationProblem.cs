namespace RsuProvenance.Core.Optimisation;

/// <summary>The paper's Problem 2: the hash count that makes the location filter fail least on a known path.</summary>
public sealed record LocationProblem(int M2, int Segments, int Hops, LocationModel Model)
{
    /// <summary>The paper's models describe <see cref="DecoderKind.Subset"/> only.</summary>
    public DecoderKind Decoder { get; init; } = Model is LocationModel.Rivals ? DecoderKind.Exact : DecoderKind.Subset;

    /// <summary>The paper's models describe a reach of 1 only.</summary>
    public int Reach { get; init; } = 1;

    /// <summary>Where the path's nodes stand; null averages over every valid sequence.</summary>
    public NodeDistribution? Distribution { get; init; }

    /// <summary>Everything that keeps the problem from being solved, as sentences.</summary>
    public IReadOnlyList<string> Mistakes()
    {
        var limits = new Limits();
        limits.Check("m2", M2, 1, Filters.MaxBits);
        limits.CheckPath(Hops, Segments, Reach);
        if (Model is not LocationModel.Rivals && (Reach > 1 || Decoder is not DecoderKind.Subset))
            limits.Add("model must be rivals: the paper's cover only the subset decoder and a reach of 1.");
        else if (Decoder.HasSeal())
            limits.Add("decoder must be subset or exact: on a known path, the seal alone tells rivals apart.");
        if (Distribution is not { } nodes)
            return limits.Mistakes;

        if (nodes.Hops != Hops)
            limits.Add($"distribution holds {nodes.Hops + 1} nodes, which makes {nodes.Hops} hops, not {Hops}.");
        if (nodes.Segments > Segments)
            limits.Add($"distribution lists {nodes.Segments} segments, but the road has {Segments}.");
        if (nodes.Depths.Zip(nodes.Depths.Prepend(0)).Any(hop => hop.First - hop.Second > Reach))
            limits.Add($"distribution leaves a gap that a hop with a reach of {Reach} cannot cross.");
        return limits.Mistakes;
    }

    /// <summary>
    /// The error at k2 = 1, 2, and so on: up to m2 for the paper's models, and no further than the protocol's 255
    /// for the rival model.
    /// </summary>
    public LocationCurve Solve(CancellationToken cancellation = default)
    {
        if (Mistakes() is [_, ..] mistakes)
            throw new InvalidOperationException(string.Join(' ', mistakes));

        var sequences = new SegmentSequences(Hops, Segments, Reach);
        var error = Model is LocationModel.Rivals ? RivalError(sequences, cancellation) : PaperError(sequences);
        var errors = new double[Model is LocationModel.Rivals ? Math.Min(M2, Filters.MaxPositions) : M2];
        for (var k2 = 1; k2 <= errors.Length; k2++)
        {
            cancellation.ThrowIfCancellationRequested();
            errors[k2 - 1] = error(k2);
        }

        return new LocationCurve(errors);
    }

    private Func<int, double> RivalError(SegmentSequences sequences, CancellationToken cancellation)
    {
        var rivals = Rivals.OnKnownPath(sequences, Distribution?.Depths, cancellation);
        return k2 => Chance.OfAny(rivals.Surviving(null, new FilterOdds(M2, k2, Hops, Decoder)));
    }

    private Func<int, double> PaperError(SegmentSequences sequences)
    {
        double[] shares;
        if (Distribution is null)
        {
            var counts = Model is LocationModel.Paper
                ? PaperModel.PrintedCounts(Hops, Segments)
                : PaperModel.TrueCounts(Hops, Segments);
            shares = [.. counts.Select(count => count / sequences.Count)];
        }
        else
        {
            var singleChanges = (int)Rivals.OnKnownPath(sequences, Distribution.Depths)[0, 1];
            shares = [.. new double[singleChanges], 1];
        }

        var filter = new Occupancy(M2);
        return k2 => PaperModel.Error(filter.AdvanceTo(k2 * Hops), k2, shares);
    }
}
