using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace RsuProvenance.Cli.Hosting;

/// <summary>Deals with the server that an earlier run left in a cluster's <c>postmaster.pid</c>.</summary>
internal static class LeftoverServer
{
    private static readonly TimeSpan ClockSlack = TimeSpan.FromSeconds(30);

    /// <summary>Stops that server if it still runs. A process that has merely inherited its id is left alone.</summary>
    /// <returns>The id, which PostgreSQL may take for dead. It still checks that no backend is left.</returns>
    public static async Task<int?> StopAsync(string clusterFolder, CancellationToken ct)
    {
        if (Read(Path.Combine(clusterFolder, "postmaster.pid")) is not var (id, startedAt))
            return null;

        if (IsRunning(id, startedAt))
            await SystemCommand.ReadAsync("sh", "-c", "kill -s INT \"$0\"", $"{id}");
        while (IsRunning(id, startedAt))
            await Task.Delay(50, ct);
        return id;
    }

    private static (int Id, DateTimeOffset StartedAt)? Read(string pidFile)
    {
        try
        {
            if (File.ReadAllLines(pidFile) is [var first, _, var third, ..]
                && int.TryParse(first, NumberStyles.None, CultureInfo.InvariantCulture, out var id)
                && uint.TryParse(third, NumberStyles.None, CultureInfo.InvariantCulture, out var seconds))
            {
                return (id, DateTimeOffset.FromUnixTimeSeconds(seconds));
            }

            // A power cut can leave the file empty, and PostgreSQL then refuses to start.
            File.Delete(pidFile);
            return null;
        }
        catch (FileNotFoundException)
        {
            return null;
        }
    }

    private static bool IsRunning(int id, DateTimeOffset startedAt)
    {
        try
        {
            // A process that has ended but has not been collected holds no memory.
            using var process = Process.GetProcessById(id);
            return process is { ProcessName: "postgres", WorkingSet64: > 0 }
                && (process.StartTime - startedAt).Duration() < ClockSlack;
        }
        catch (Exception gone) when (gone is ArgumentException or InvalidOperationException or Win32Exception)
        {
            return false;
        }
    }
}
