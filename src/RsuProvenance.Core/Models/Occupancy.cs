namespace RsuProvenance.Core.Models;

/// <summary>
/// The paper's Pr(alpha): the chance of each number of set bits in a filter. It follows the filter one throw at a
/// time, because the closed form overflows and cancels in doubles.
/// </summary>
internal sealed class Occupancy
{
    private const double Negligible = 1e-100;

    private readonly double[] _chances;
    private int _throws;

    public Occupancy(int bits)
    {
        Bits = bits;
        _chances = new double[bits + 1];
        _chances[0] = 1;
    }

    public int Bits { get; }

    /// <summary>The fewest set bits whose chance is worth counting.</summary>
    public int Fewest { get; private set; }

    /// <summary>The most set bits whose chance is worth counting.</summary>
    public int Most { get; private set; }

    public double this[int set] => _chances[set];

    /// <summary>Sets random bits until <paramref name="throws"/> have been set in all, repeats included.</summary>
    public Occupancy AdvanceTo(int throws)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(throws, _throws);
        var perBit = 1.0 / Bits;
        for (; _throws < throws; _throws++)
        {
            Most = Math.Min(Bits, Most + 1);
            for (var set = Most; set > Fewest; set--)
                _chances[set] = ((_chances[set] * set) + (_chances[set - 1] * (Bits - set + 1))) * perBit;
            _chances[Fewest] *= Fewest * perBit;

            while (_chances[Fewest] < Negligible)
                _chances[Fewest++] = 0;
            while (_chances[Most] < Negligible)
                _chances[Most--] = 0;
        }

        return this;
    }

    /// <summary>The chances by number of set bits, from 0 to <see cref="Most"/>.</summary>
    public double[] ToArray() => _chances[..(Most + 1)];
}
