namespace RsuProvenance.Cli.Hosting;

/// <summary>Installs PostgreSQL with a package manager that this user may use, saying so first.</summary>
internal static class PostgresInstaller
{
    private const int BrewVersion = 17;

    private static readonly string[] CondaClients = ["micromamba", "mamba", "conda"];

    /// <summary>Root's goes outside its home, because the server's user must be able to read it.</summary>
    public static string CondaFolder =>
        Environment.IsPrivilegedProcess ? "/opt/rsu" : Path.Combine(DataFolder.UserData, "rsu-tools");

    /// <param name="version">The major version that an existing cluster needs; null takes any recent one.</param>
    public static async Task<PostgresPrograms> FindOrInstallAsync(int? version, CancellationToken ct)
    {
        if (await PostgresPrograms.FindAsync(version) is { } present)
            return present;

        var wanted = "PostgreSQL " + (version is null ? $"{PostgresPrograms.OldestVersion} or later" : $"{version}");
        await foreach (var commands in WaysToInstallAsync(version))
        {
            Output.Say($"{wanted} was not found. Installing it with:");
            foreach (var command in commands)
                Output.Say($"  {string.Join(' ', command)}");
            foreach (var command in commands)
            {
                ct.ThrowIfCancellationRequested();
                await SystemCommand.ShowAsync(command);
            }
            if (await PostgresPrograms.FindAsync(version) is { } installed)
                return installed;
        }

        throw Failed(
            $"{wanted} is needed{(version is null ? "" : " for the cluster in the data folder")}, "
            + "and rsu could not install it as this user. Install it with:\n"
            + $"  {CommandForThisSystem(version)}\n"
            + "Or set ConnectionStrings__Postgres to a database that you already have.");
    }

    private static async IAsyncEnumerable<string[][]> WaysToInstallAsync(int? version)
    {
        var hasApt = SystemCommand.Find("apt-get") is not null;
        if (hasApt && Environment.IsPrivilegedProcess)
            yield return Apt([], version);
        else if (hasApt && await SystemCommand.ReadAsync("sudo", "-n", "true") is not null)
            yield return Apt(["sudo"], version);

        if (!Environment.IsPrivilegedProcess && SystemCommand.Find("brew") is not null)
            yield return [["brew", "install", $"postgresql@{version ?? BrewVersion}"]];

        if (CondaClients.FirstOrDefault(client => SystemCommand.Find(client) is not null) is { } conda)
        {
            var prefix = Path.Combine(CondaFolder, $"postgresql{version}");
            var package = version is null ? "postgresql" : $"postgresql={version}";
            yield return
                [[conda, "create", "-y", "-q", "-p", prefix, "--override-channels", "-c", "conda-forge", package]];
        }
    }

    private static string[][] Apt(string[] asRoot, int? version) =>
    [
        [.. asRoot, "apt-get", "update", "-qq"],
        [.. asRoot, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "install", "-y", "-qq", AptPackage(version)],
    ];

    private static string AptPackage(int? version) => version is null ? "postgresql" : $"postgresql-{version}";

    private static string CommandForThisSystem(int? version)
    {
        (string Manager, string Command)[] commands =
        [
            ("apt-get", $"sudo apt-get update && sudo apt-get install -y {AptPackage(version)}"),
            ("dnf", $"sudo dnf install -y postgresql{version}-server"),
            ("zypper", $"sudo zypper install -y postgresql{version}-server"),
            ("pacman", "sudo pacman -S postgresql"),
            ("apk", $"sudo apk add postgresql{version}"),
        ];
        return commands.FirstOrDefault(each => SystemCommand.Find(each.Manager) is not null).Command
            ?? $"brew install postgresql@{version ?? BrewVersion}";
    }
}
