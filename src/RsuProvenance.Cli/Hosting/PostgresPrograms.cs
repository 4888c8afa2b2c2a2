using System.Globalization;
using System.Text.RegularExpressions;

namespace RsuProvenance.Cli.Hosting;

/// <summary>One installed version of PostgreSQL's server and tools.</summary>
internal sealed partial record PostgresPrograms(string Folder, int Version)
{
    public const int OldestVersion = 14;

    public string PathOf(string program) => Path.Combine(Folder, program);

    /// <summary>Looks on the PATH, then where package managers put PostgreSQL, newest first.</summary>
    /// <param name="version">The major version that an existing cluster needs; null takes any recent one.</param>
    public static async Task<PostgresPrograms?> FindAsync(int? version = null)
    {
        foreach (var folder in SystemCommand.SearchPath.Concat(PackageFolders()).Where(HoldsServer).Select(FollowLink))
        {
            var banner = await SystemCommand.ReadAsync(Path.Combine(folder, "postgres"), "--version");
            if (MajorVersion().Match(banner ?? "") is not { Success: true } match)
                continue;

            var found = int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture);
            if (found >= OldestVersion && found == (version ?? found))
                return new PostgresPrograms(folder, found);
        }
        return null;
    }

    private static IEnumerable<string> PackageFolders()
    {
        (string Parent, string Pattern)[] places =
        [
            ("/usr/lib/postgresql", "*"),
            ("/usr", "pgsql-*"),
            ("/opt/homebrew/opt", "postgresql*"),
            ("/usr/local/opt", "postgresql*"),
            ("/home/linuxbrew/.linuxbrew/opt", "postgresql*"),
            (PostgresInstaller.CondaFolder, "postgresql*"),
        ];
        return places
            .Where(place => Directory.Exists(place.Parent))
            .SelectMany(place => Directory.GetDirectories(place.Parent, place.Pattern).OrderDescending())
            .Select(prefix => Path.Combine(prefix, "bin"));
    }

    private static bool HoldsServer(string folder) =>
        File.Exists(Path.Combine(folder, "postgres")) && File.Exists(Path.Combine(folder, "initdb"));

    /// <summary>A link to the server is often alone, while its target has all the other programs beside it.</summary>
    private static string FollowLink(string folder) =>
        File.ResolveLinkTarget(Path.Combine(folder, "postgres"), returnFinalTarget: true) is { } target
            ? Path.GetDirectoryName(target.FullName)!
            : folder;

    [GeneratedRegex(@"\(PostgreSQL\) (\d{1,3})")]
    private static partial Regex MajorVersion();
}
