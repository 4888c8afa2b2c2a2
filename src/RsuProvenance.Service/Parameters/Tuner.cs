using RsuProvenance.Core.Models;
using RsuProvenance.Protocol;
using RsuProvenance.Service.Requests;

namespace RsuProvenance.Service.Parameters;

/// <summary>Runs the optimiser for the service, one problem at a time.</summary>
internal sealed class Tuner : IDisposable
{
    private readonly SemaphoreSlim turn = new(1);

    public Task<Tuning> TuneAsync(Scenario scenario, int? bits, double? targetError, CancellationToken ct) =>
        Optimiser.Mistakes(scenario, bits, targetError) is [_, ..] mistakes
            ? throw RefusalCode.InvalidRequest.Exception(string.Join(" ", mistakes))
            : RunAsync(() => bits is { } m ? Optimiser.ForBits(scenario, m, ct) : Optimiser.ForError(scenario, targetError ?? Optimiser.DefaultTarget, ct), ct);

    /// <summary>Null where the scenario is past the model's limits.</summary>
    public async Task<double?> PredictAsync(Scenario scenario, Filters filters, CancellationToken ct) =>
        Optimiser.Mistakes(scenario) is [] ? await RunAsync(() => Optimiser.Predict(scenario, filters), ct) : null;

    public void Dispose() => turn.Dispose();

    private async Task<T> RunAsync<T>(Func<T> solve, CancellationToken ct)
    {
        await turn.WaitAsync(ct);
        try
        {
            return await Task.Run(solve, ct);
        }
        catch (InfeasibleException infeasible)
        {
            throw RefusalCode.Infeasible.Exception(infeasible.Message);
        }
        finally
        {
            turn.Release();
        }
    }
}
