using Microsoft.Extensions.Caching.Memory;
using RsuProvenance.Core.Models;
using RsuProvenance.Service.Requests;

namespace RsuProvenance.Service.Parameters;

/// <summary>
/// Works out one answer at a time, on a thread outside the pool that serves requests, and remembers recent ones. So
/// however many ask, it takes one core at most, and those past a short queue are told to come back.
/// </summary>
internal sealed class Solver : IDisposable
{
    public const int MostInLine = 16;

    // The largest answer, a curve of 4,096 points, is 32 KB.
    private const int MostRemembered = 1000;

    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(15);

    private readonly MemoryCache answers = new(new MemoryCacheOptions { SizeLimit = MostRemembered });
    private readonly SemaphoreSlim turn = new(1);
    private int inLine;

    /// <param name="question">Equal for any two calls that have the same answer.</param>
    /// <exception cref="RefusalException">Too many are waiting, or no filters are feasible.</exception>
    public async Task<T> SolveAsync<T>(object question, Func<T> solve, CancellationToken ct) where T : notnull
    {
        var answer = answers.Get(question) ?? await WaitInLineAsync(question, () => solve(), ct);
        return answer is Refusal refusal ? throw new RefusalException(refusal) : (T)answer;
    }

    public void Dispose()
    {
        answers.Dispose();
        turn.Dispose();
    }

    private async Task<object> WaitInLineAsync(object question, Func<object> solve, CancellationToken ct)
    {
        try
        {
            if (Interlocked.Increment(ref inLine) > MostInLine || !await turn.WaitAsync(LongestWait, ct))
                return RefusalCode.Overloaded.Because("The optimiser is busy. Ask again, or run `rsu optimise`.");
            return await TakeTurnAsync(question, solve, ct);
        }
        finally
        {
            Interlocked.Decrement(ref inLine);
        }
    }

    private async Task<object> TakeTurnAsync(object question, Func<object> solve, CancellationToken ct)
    {
        try
        {
            // Someone ahead in the line may have asked the same.
            if (answers.Get(question) is { } known)
                return known;

            var answer = await Task.Factory.StartNew(solve, ct, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            return Remember(question, answer);
        }
        catch (InfeasibleException infeasible)
        {
            return Remember(question, RefusalCode.Infeasible.Because(infeasible.Message));
        }
        finally
        {
            turn.Release();
        }
    }

    private object Remember(object question, object answer) =>
        answers.Set(question, answer, new MemoryCacheEntryOptions { Size = 1 });
}
