using Microsoft.EntityFrameworkCore.Metadata;
using Npgsql;
using NpgsqlTypes;

namespace RsuProvenance.Service.Storage;

/// <summary>
/// Writes any number of rows with one statement, whose parameters are the table's columns as arrays. Unlike COPY, it
/// can meet rows that are there already, and share a round trip with other statements.
/// </summary>
internal static class BulkInsert
{
    /// <param name="condition">Under which a row takes the place of the <c>old</c> one with its key.</param>
    public static NpgsqlBatchCommand Replacing<T>(this ProvenanceDb db, ICollection<T> rows, string condition = "true")
        where T : class => db.Upsert(rows, column => $"excluded.{column}", condition);

    /// <summary>Adds rows to those that have their keys: counts add up, and times widen.</summary>
    public static NpgsqlBatchCommand AddingUp<T>(this ProvenanceDb db, ICollection<T> rows) where T : class =>
        db.Upsert(rows, column => column is "receptions" or "count"
            ? $"old.{column} + excluded.{column}"
            : $"{(column is "first_at" ? "least" : "greatest")}(old.{column}, excluded.{column})", "true");

    /// <summary>In one round trip, within the transaction that the caller has begun.</summary>
    public static async Task RunAsync(this ProvenanceDb db, NpgsqlBatchCommand[] commands, CancellationToken ct)
    {
        await using var batch = new NpgsqlBatch((NpgsqlConnection)db.Database.GetDbConnection());
        Array.ForEach(commands, batch.BatchCommands.Add);
        await batch.ExecuteNonQueryAsync(ct);
    }

    private static NpgsqlBatchCommand Upsert<T>(
        this ProvenanceDb db, ICollection<T> rows, Func<string, string> merge, string condition) where T : class
    {
        var table = db.Model.FindEntityType(typeof(T))!;
        var (all, key) = (table.GetProperties().ToList(), table.FindPrimaryKey()!.Properties);
        var command = new NpgsqlBatchCommand($"""
            INSERT INTO {table.GetTableName()} AS old ({List(all, name => name)})
            SELECT * FROM unnest({string.Join(", ", all.Select((_, index) => $"${index + 1}"))})
            ON CONFLICT ({List(key, name => name)})
            DO UPDATE SET {List(all.Except(key), name => $"{name} = {merge(name)}")} WHERE {condition}
            """);
        all.ForEach(column => command.Parameters.Add(ValuesOf(column, rows)));
        return command;

        static string List(IEnumerable<IProperty> columns, Func<string, string> spell) =>
            string.Join(", ", columns.Select(column => spell(column.GetColumnName())));
    }

    private static NpgsqlParameter ValuesOf<T>(IProperty column, ICollection<T> rows) where T : class
    {
        var (mapping, getter) = (column.GetRelationalTypeMapping(), column.GetGetter());
        var type = mapping.Converter?.ProviderClrType ?? column.ClrType;
        if (column.IsNullable && type.IsValueType && Nullable.GetUnderlyingType(type) is null)
            type = typeof(Nullable<>).MakeGenericType(type);
        var values = Array.CreateInstance(type, rows.Count);
        foreach (var (index, value) in rows.Select(getter.GetClrValue).Index())
            values.SetValue(mapping.Converter?.ConvertToProvider(value) ?? value, index);
        return new() { Value = values, DataTypeName = $"{mapping.StoreType}[]" };
    }
}

/// <summary>Positional parameters, for the statements that go to Npgsql directly.</summary>
internal static class Parameter
{
    /// <summary>Npgsql would take a list that starts with infinity, or is empty, for times without a zone.</summary>
    public static NpgsqlParameter<T> Of<T>(T value) =>
        typeof(T) == typeof(DateTime[]) || typeof(T) == typeof(DateTime?[])
        ? new() { TypedValue = value, NpgsqlDbType = NpgsqlDbType.Array | NpgsqlDbType.TimestampTz }
        : new() { TypedValue = value };

    /// <summary>
    /// The RSU, if a statement is about only one. Written <c>rsu = coalesce(THIS, each.rsu)</c>, it lets Citus send the
    /// statement to that RSU's worker alone.
    /// </summary>
    public static long? OnlyRsu(long[] rsus) => rsus.AsSpan().ContainsAnyExcept(rsus[0]) ? null : rsus[0];
}
