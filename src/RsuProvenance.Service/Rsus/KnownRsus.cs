using System.Collections.Concurrent;
using Microsoft.EntityFrameworkCore;
using RsuProvenance.Service.Storage;

namespace RsuProvenance.Service.Rsus;

/// <summary>
/// Which RSUs are registered. None is ever removed, so a yes holds for good; a no is always asked again.
/// </summary>
internal sealed class KnownRsus(Database database)
{
    private readonly ConcurrentDictionary<uint, bool> known = new();

    public async ValueTask<bool> ContainsAsync(uint id)
    {
        if (known.ContainsKey(id))
            return true;

        await using var db = database.OpenForIngest();
        return await db.Rsus.AnyAsync(rsu => rsu.Id == id) && (known[id] = true);
    }
}

/// <summary>Marks the one route whose RSU need not exist yet.</summary>
internal sealed record CreatesRsu;
