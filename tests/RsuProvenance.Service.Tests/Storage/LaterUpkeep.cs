using Npgsql;
using RsuProvenance.Service.Storage;
using RsuProvenance.Testing;

namespace RsuProvenance.Service.Tests.Storage;

internal static class LaterUpkeep
{
    /// <summary>Runs upkeep as it would run later. A drop that gives way is tried again, as in the service.</summary>
    public static Task RunUpkeepAsync(this TestService service, TimeSpan later) => Eventually.TrueAsync(async () =>
    {
        try
        {
            await service.Part<Upkeep>().RunAsync(DateTime.UtcNow + later, default);
            return true;
        }
        catch (PostgresException error) when (error.SqlState is PostgresErrorCodes.LockNotAvailable)
        {
            return false;
        }
    });
}
