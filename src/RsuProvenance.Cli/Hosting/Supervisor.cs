using System.Diagnostics;

namespace RsuProvenance.Cli.Hosting;

/// <summary>
/// Runs one of PostgreSQL's programs so that it cannot outlive <c>rsu</c>, even one that is killed, and so that
/// Ctrl-C does not reach it while the service still has packets to commit.
/// </summary>
internal sealed class Supervisor : IDisposable
{
    // Each line of input is a signal to pass on. The end of input means that rsu has died.
    private const string Script = """
        folder=$1 log=$2 scratch=$3
        shift 3
        umask 077
        exec 8<&0 9<"$folder" >>"$log" 2>&1
        "$@" </dev/null 8<&- &
        child=$!
        { while read -r signal; do kill -s "$signal" "$child"; done; kill -s INT "$child"; } <&8 &
        watcher=$!
        trap '' INT HUP
        wait "$child"
        status=$?
        kill -s KILL "$watcher" 2>/dev/null
        if wait "$watcher" 2>/dev/null && [ -n "$scratch" ]; then rm -rf -- "$scratch"; fi
        exit "$status"
        """;

    private readonly Process shell;

    /// <param name="folder">The folder that the program works in; <see cref="Reach"/> gives its name for it.</param>
    public Supervisor(
        DataFolder data, ClusterAccount? account, string folder, IEnumerable<string> command, int? deadServer = null)
    {
        // Where there is no setsid, the shell's job control gives the program a process group of its own.
        string[] detached = SystemCommand.Find("setsid") is { } setsid ? [setsid, "/bin/sh"] : ["/bin/sh", "-m"];
        string[] line =
        [
            .. detached, "-c", Script, "rsu-postgres", folder, LogOf(data), data.IsTemporary ? data.Root : "",
            .. account?.Prefix ?? [], .. command,
        ];
        var start = new ProcessStartInfo(line[0], line[1..]) { RedirectStandardInput = true, WorkingDirectory = "/" };

        // The user's PG variables would redirect the server, and rsu's own hold secrets.
        foreach (var name in start.Environment.Keys.Except(["PATH", "LD_LIBRARY_PATH"]).ToList())
            start.Environment.Remove(name);
        start.Environment["LC_ALL"] = "C";
        if (deadServer is not null)
            start.Environment["PG_GRANDPARENT_PID"] = $"{deadServer}";

        shell = Process.Start(start)!;
        Exited = shell.WaitForExitAsync();
    }

    public Task Exited { get; }

    public bool Succeeded => shell.ExitCode == 0;

    public static string LogOf(DataFolder data) => data.PathOf("postgres.log");

    /// <summary>
    /// Another user may not be able to walk down to the folder, as when it lies under /root. So the folder is opened
    /// before the change of user, and reached through that descriptor: no permission has to be loosened.
    /// </summary>
    public static string Reach(string folder, ClusterAccount? account) => account is null ? folder : "/proc/self/fd/9";

    /// <summary>Signals the program until it ends: one that has only just started misses the first signal.</summary>
    public async Task StopAsync(string signal)
    {
        while (!Exited.IsCompleted)
        {
            try
            {
                await shell.StandardInput.WriteLineAsync(signal);
            }
            catch (IOException)
            {
                // It ended by itself meanwhile.
            }
            await Task.WhenAny(Exited, Task.Delay(TimeSpan.FromSeconds(1)));
        }
    }

    public void Dispose() => shell.Dispose();
}
