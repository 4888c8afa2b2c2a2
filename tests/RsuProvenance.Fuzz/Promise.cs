using System.Runtime.CompilerServices;

namespace RsuProvenance.Fuzz;

internal static class Promise
{
    public static void That(bool kept, [CallerArgumentExpression(nameof(kept))] string promise = "")
    {
        if (!kept)
            throw new InvalidOperationException($"Broken: {promise}");
    }
}
