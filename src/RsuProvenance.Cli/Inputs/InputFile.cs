using RsuProvenance.Core.Roads;
using RsuProvenance.Core.Rosters;

namespace RsuProvenance.Cli.Inputs;

/// <summary>Reads the user's files, and passes on the readers' warnings.</summary>
internal static class InputFile
{
    /// <summary>The path of a file, or a plain refusal where the runtime's would be about access.</summary>
    public static string Existing(string path) => File.Exists(path)
        ? path
        : throw BadInput(Directory.Exists(path) ? $"'{path}' is a folder, not a file." : $"There is no file '{path}'.");

    public static Stream Open(string path) => File.OpenRead(Existing(path));

    public static IReadOnlyList<Position> Road(string path, RoadOptions options, Position? rsu)
    {
        var road = RoadReader.Read(Open(path), options, rsu);
        Output.Warn(road.Warnings);
        return road.Points;
    }

    /// <param name="rsu">If given, each vehicle gets its link key there, so that its own key never travels.</param>
    public static IReadOnlyList<RosterEntry> Roster(string path, RosterOptions options, uint? rsu)
    {
        List<string> warnings = [];
        var entries = RosterReader.Read(Open(path), options, warnings);
        Output.Warn(warnings);
        return rsu is { } id
            ? [.. entries.Select(entry => entry with { Key = null, LinkKey = entry.LinkKeyAt(id) })]
            : entries;
    }
}
