using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace RsuProvenance.Testing;

/// <summary>Waits for something that another process brings about.</summary>
public static class Eventually
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(90);

    /// <returns>How long it took.</returns>
    public static async Task<TimeSpan> TrueAsync(
        Func<Task<bool>> condition, [CallerArgumentExpression(nameof(condition))] string text = "")
    {
        var clock = Stopwatch.StartNew();
        while (!await condition())
        {
            if (clock.Elapsed > Patience)
                throw new TimeoutException($"Still false after {Patience.TotalSeconds} s: {text}");
            await Task.Delay(50);
        }
        return clock.Elapsed;
    }
}
