using System.Text;
using System.Text.RegularExpressions;
using RsuProvenance.Core.Files;

namespace RsuProvenance.Core.Traces;

/// <summary>Splits JSON into its outermost objects, whether one to a line, indented or in an array.</summary>
internal static partial class JsonRecords
{
    public static IEnumerable<(string Json, long Line)> Split(FileText text) =>
        WholeLines().IsMatch(text.Head) ? ByLine(text) : ByBraces(text);

    /// <summary>Where each record has a line, a damaged one costs only itself.</summary>
    private static IEnumerable<(string, long)> ByLine(FileText text)
    {
        for (var line = 1L; text.ReadLine() is { } content; line++)
        {
            if (content.Trim().Trim('\x1e', ',') is not ("" or "[" or "]" or ['/', '/', ..]) and var record)
                yield return (record, line);
        }
    }

    private static IEnumerable<(string, long)> ByBraces(FileText text)
    {
        var record = new StringBuilder();
        var (line, start, depth, quoted, escaped) = (1L, 1L, 0, false, false);
        for (int next; (next = text.Read()) >= 0; line += next == '\n' ? 1 : 0)
        {
            if (depth == 0 && next != '{')
                continue;
            start = depth == 0 ? line : start;
            record.Append((char)next);
            quoted ^= next == '"' && !escaped;
            escaped = quoted && next == '\\' && !escaped;
            depth += quoted ? 0 : next == '{' ? 1 : next == '}' ? -1 : 0;
            if (depth > 0)
                continue;
            yield return (record.ToString(), start);
            record.Clear();
            text.StartRecord();
        }
        if (depth > 0)
            yield return (record.ToString(), start);
    }

    [GeneratedRegex(@"^\x1e?\{.*\}[ ,]*\n\s*\x1e?\{", RegexOptions.Multiline | RegexOptions.NonBacktracking)]
    private static partial Regex WholeLines();
}
