#if MIGRATIONS
using Microsoft.EntityFrameworkCore.Design;
using Npgsql;

namespace RsuProvenance.Service.Storage;

/// <summary>Lets <c>dotnet ef migrations add</c> see the model without a database.</summary>
internal sealed class DesignTimeDb : IDesignTimeDbContextFactory<ProvenanceDb>
{
    public ProvenanceDb CreateDbContext(string[] args) =>
        new(Database.OptionsFor(NpgsqlDataSource.Create("Host=localhost")));
}
#endif
