using System.Text.Json;
using System.Text.Json.Serialization;

namespace RsuProvenance.Protocol.Tests;

/// <summary>Reads the cases in tests/vectors, which other implementations computed.</summary>
internal static class Vectors
{
    public static JsonSerializerOptions Json { get; } =
        new(JsonSerializerOptions.Web) { Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) } };

    public static T[] Read<T>(string name) =>
        JsonSerializer.Deserialize<T[]>(File.ReadAllText(Checkout.PathOf($"tests/vectors/{name}.json")), Json)
            is [_, ..] cases ? cases : throw new InvalidOperationException($"{name}.json has no cases.");
}
