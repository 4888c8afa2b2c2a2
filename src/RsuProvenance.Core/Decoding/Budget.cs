namespace RsuProvenance.Core.Decoding;

/// <summary>Counts a search's tests. Once it has refused one it refuses all, which unwinds the search.</summary>
internal struct Budget(int tests)
{
    private long enough = long.MaxValue;
    private bool isClosed;

    public int Spent { get; private set; }

    /// <summary>Whether the search wanted more than there was.</summary>
    public bool RanOut { get; private set; }

    /// <summary>Ends the search by choice, once it has made so many more tests.</summary>
    public void StopAfter(int more) => enough = (long)Spent + more;

    public bool Spend(int count)
    {
        var total = (long)Spent + count;
        if (isClosed || total > enough)
            isClosed = true;
        else if (total > tests)
            isClosed = RanOut = true;
        else
            Spent += count;
        return !isClosed;
    }

    /// <summary>Pays for tests that were made together just as if they had been made in turn.</summary>
    public void SpendOneByOne(int count)
    {
        for (var i = 0; i < count; i++)
            Spend(1);
    }
}
