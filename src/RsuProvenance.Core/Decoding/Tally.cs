using RsuProvenance.Protocol;

namespace RsuProvenance.Core.Decoding;

/// <summary>The arrangements that a search has accepted, and its longest chain. Both come in from the RSU's end.</summary>
internal sealed class Tally
{
    private readonly List<Hop> _accepted = [], _longest = [];

    public int Accepted { get; private set; }

    public int Longest => _longest.Count;

    public void Reset()
    {
        Accepted = 0;
        _accepted.Clear();
        _longest.Clear();
    }

    public void Accept(ReadOnlySpan<Hop> chain)
    {
        if (Accepted++ < Decoder.MaxCandidates)
            _accepted.AddRange(chain);
    }

    public void Reach(ReadOnlySpan<Hop> chain)
    {
        if (chain.Length <= Longest)
            return;
        _longest.Clear();
        _longest.AddRange(chain);
    }

    public Decoded Report(Outcome outcome, Decoder decoder, int hops, int tests, long blocks)
    {
        var count = outcome is Outcome.Undecided ? 0 : Accepted;
        var path = count == 1 ? FromSource(_accepted, 0, hops) : null;
        return new Decoded(
            outcome,
            path,
            count > 1 ? Candidates(hops) : [],
            count,
            outcome is Outcome.Irregular && path is not null ? decoder.Violations(path) : [],
            count == 0 && Longest > 0 ? FromSource(_longest, 0, Longest) : null,
            tests)
        { Blocks = blocks };
    }

    private Hop[][] Candidates(int hops) =>
        [.. Enumerable.Range(0, _accepted.Count / hops).Select(i => FromSource(_accepted, i * hops, hops))];

    private static Hop[] FromSource(List<Hop> chains, int start, int length)
    {
        var path = new Hop[length];
        chains.CopyTo(start, path, 0, length);
        Array.Reverse(path);
        return path;
    }
}
