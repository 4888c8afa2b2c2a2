using System.Globalization;

namespace RsuProvenance.Cli.Client;

internal static class Query
{
    /// <summary>Adds the parameters that have a value to a path's query string.</summary>
    public static string Add(string path, params (string Name, object? Value)[] parameters)
    {
        foreach (var (name, value) in parameters.Where(parameter => parameter.Value is not null))
            path += $"{(path.Contains('?') ? '&' : '?')}{name}={Uri.EscapeDataString(Format(value!))}";
        return path;
    }

    private static string Format(object value) => value switch
    {
        DateTimeOffset time => time.UtcDateTime.ToString("O", CultureInfo.InvariantCulture),
        Enum member => Flags.Word(member),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };
}
