using Npgsql;

namespace RsuProvenance.Testing;

/// <summary>Runs SQL on a connection of its own, which no earlier fault can have broken.</summary>
public static class Sql
{
    public static async Task RunAsync(string connectionString, string sql) =>
        await ReadAsync(connectionString, sql, _ => 0);

    public static async Task<T> ScalarAsync<T>(string connectionString, string sql) =>
        (await ReadAsync(connectionString, sql, row => row.GetFieldValue<T>(0))).Single();

    public static async Task<List<T>> ReadAsync<T>(string connectionString, string sql, Func<NpgsqlDataReader, T> read)
    {
        await using var connection = new NpgsqlConnection($"{connectionString};Pooling=false;Command Timeout=120");
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(sql, connection);
        await using var reader = await command.ExecuteReaderAsync();
        var rows = new List<T>();
        while (await reader.ReadAsync())
            rows.Add(read(reader));
        return rows;
    }
}
