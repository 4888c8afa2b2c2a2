using System.Runtime.InteropServices;

namespace RsuProvenance.Cli.Terminal;

/// <summary>
/// Turns Ctrl-C, SIGTERM and a closed terminal into cancellation. Ctrl-C again ends the process at once.
/// </summary>
internal sealed class Interruption : IDisposable
{
    // A launcher may forward the signal that the terminal has already delivered; that is not a second Ctrl-C.
    private const int EchoMilliseconds = 1000;

    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;
    private long firstAt;

    public Interruption()
    {
        PosixSignal[] signals = [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP];
        registrations = [.. signals.Select(signal => PosixSignalRegistration.Create(signal, Handle))];
    }

    public CancellationToken Token => source.Token;

    /// <summary>
    /// A script's background job starts with SIGINT ignored, and .NET keeps it so: Ctrl-C would end the script and
    /// leave rsu running. Call this before anything else uses the console or signals.
    /// </summary>
    public static void HeedCtrlC()
    {
        const int Sigint = 2, DefaultAction = 0;
        if (!OperatingSystem.IsWindows())
            SetSignalAction(Sigint, DefaultAction);
    }

    public void Dispose()
    {
        foreach (var registration in registrations)
            registration.Dispose();
        source.Dispose();
    }

    [DllImport("libc", EntryPoint = "signal")]
    private static extern nint SetSignalAction(int signal, nint action);

    private void Handle(PosixSignalContext context)
    {
        context.Cancel = true;
        var now = Environment.TickCount64;
        if (Interlocked.CompareExchange(ref firstAt, now, 0) == 0)
            _ = source.CancelAsync();
        else if (context.Signal is PosixSignal.SIGINT && now - firstAt > EchoMilliseconds)
            Environment.Exit((int)ExitCode.Interrupted);
    }
}
