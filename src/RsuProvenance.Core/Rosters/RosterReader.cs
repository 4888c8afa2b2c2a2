using RsuProvenance.Core.Files;

namespace RsuProvenance.Core.Rosters;

/// <summary>Reads a roster from CSV. Any cell may be a misplaced key, so no message repeats one.</summary>
public static class RosterReader
{
    private const int MaxMistakesListed = 10;

    /// <summary>Reads every vehicle, or none. The stream is closed.</summary>
    /// <param name="warnings">Is given what was assumed or left out.</param>
    /// <exception cref="UnusableFileException">The file is no roster, or has bad rows, which are named.</exception>
    public static IReadOnlyList<RosterEntry> Read(
        Stream file, RosterOptions options, ICollection<string>? warnings = null)
    {
        using var text = FileText.Open(file, options.Charset, FileLimits.MaxUnpackedBytes);
        using var table = Table.Open(text, RosterColumns.AreIn) ?? throw new UnusableFileException(
            "No header names both an id and a key. A roster is CSV with the columns id and either key or linkKey, "
            + "and optionally label, expiresAt and minSegmentLength.");

        var found = new FileWarnings();
        var rows = ReadRows(table, new RosterColumns(table.Header, found), found);
        var expiries = new TimeColumn(
            options.DateOrder, options.TimeZone, () => rows.Select(row => row.ExpiresAt), Wording.Option);
        var entries = ToEntries(rows, expiries, options.DecimalMark);

        found.Note(expiries.Warning);
        found.Note(table.Warning);
        var weakKeys = WeakKeys.Warnings(entries, i => $"Line {rows[i].Line} (vehicle {entries[i].Id})");
        foreach (var warning in weakKeys.Concat(found.Messages))
            warnings?.Add(warning);
        return entries;
    }

    private static List<RosterRow> ReadRows(Table table, RosterColumns columns, FileWarnings warnings)
    {
        var rows = new List<RosterRow>();
        while (table.Next())
        {
            var row = table.IsOverfull ? throw table.Overfull() : columns.Read(table);
            if (row is { Key: "", LinkKey: "" } && (table.IsFootnote || table.IsUnits))
                warnings.Count("Rows of notes, units or totals skipped", table.Line);
            else
                rows.Add(row);
            if (rows.Count > FileLimits.MaxRosterRows)
                throw UnusableFileException.PastLimit($"The roster has more than {FileLimits.MaxRosterRows:N0} rows.");
        }
        return rows.Count > 0 ? rows : throw new UnusableFileException("The roster has a header but no vehicles.");
    }

    private static List<RosterEntry> ToEntries(List<RosterRow> rows, TimeColumn expiries, DecimalMark? mark)
    {
        var entries = new List<RosterEntry>(rows.Count);
        var lines = new Dictionary<uint, int>();
        var mistakes = new List<string>();
        foreach (var row in rows)
        {
            try
            {
                entries.Add(row.ToEntry(expiries, mark));
                if (!lines.TryAdd(entries[^1].Id, row.Line))
                    mistakes.Add($"Line {row.Line}: its id is already on line {lines[entries[^1].Id]}.");
            }
            catch (UnusableFileException mistake)
            {
                mistakes.Add(mistake.Message);
            }
            if (mistakes.Count == MaxMistakesListed)
                throw new UnusableFileException(string.Join('\n', [.. mistakes, "Later rows were not checked."]));
        }
        return mistakes.Count == 0 ? entries : throw new UnusableFileException(string.Join('\n', mistakes));
    }
}
