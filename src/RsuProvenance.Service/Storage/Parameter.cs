using Npgsql;

namespace RsuProvenance.Service.Storage;

/// <summary>Positional parameters, for the few statements that go to Npgsql directly.</summary>
internal static class Parameter
{
    public static NpgsqlParameter<T> Of<T>(T value) => new() { TypedValue = value };
}
