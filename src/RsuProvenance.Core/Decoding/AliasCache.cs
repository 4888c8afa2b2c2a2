namespace RsuProvenance.Core.Decoding;

/// <summary>Keeps a table of aliases for each of the few periods that were used last. Thread-safe.</summary>
public sealed class AliasCache<TTable> where TTable : class
{
    // Two periods meet every five minutes, and so may two dictionaries.
    private const int MostTables = 4;

    // The latest used comes last.
    private readonly OrderedDictionary<(ushort Dictionary, uint Period), TTable> tables = [];

    /// <param name="update">Is given the packet's table, if there is one, and gives the table to keep, if any.</param>
    public TTable? Get<TState>(PacketHeader header, TState state, Func<TTable?, TState, TTable?> update)
    {
        var key = (header.Dictionary, Alias.PeriodOf(header.Sequence));
        lock (tables)
        {
            tables.Remove(key, out var known);
            if (update(known, state) is not { } table)
                return null;
            if (tables.Count == MostTables)
                tables.RemoveAt(0);
            return tables[key] = table;
        }
    }
}
