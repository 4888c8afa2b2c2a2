using RsuProvenance.Service.Requests;

namespace RsuProvenance.Service.Diagnostics;

/// <summary>Bounds how many long answers of one kind a replica gives at once.</summary>
internal sealed class Seats(int count, string what)
{
    private int taken;

    /// <summary>Holds a seat while the answer is written, and cuts the answer off if the service stops.</summary>
    public async Task UseAsync(HttpContext context, Func<CancellationToken, Task> answer)
    {
        var stopping = context.RequestServices.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping;
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, stopping);
        try
        {
            if (Interlocked.Increment(ref taken) > count)
                throw RefusalCode.Overloaded.Exception($"{count} {what} are open already. Try again later.");
            await answer(ended.Token);
        }
        catch (OperationCanceledException) when (stopping.IsCancellationRequested)
        {
            context.Abort();
        }
        finally
        {
            Interlocked.Decrement(ref taken);
        }
    }
}
