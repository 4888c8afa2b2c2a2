using RsuProvenance.Cli.Hosting;

namespace RsuProvenance.Testing;

/// <summary>Signals a process that a test started.</summary>
public static class Signal
{
    public static Task SendAsync(string signal, int processId) =>
        SystemCommand.ReadAsync("sh", "-c", "kill -s \"$0\" \"$1\"", signal, $"{processId}");
}
