using RsuProvenance.Cli.Client;
using RsuProvenance.Protocol;

namespace RsuProvenance.Cli.Research;

/// <summary>The decoders as flags, tables and plots spell them.</summary>
internal static class DecoderNames
{
    public static IReadOnlyDictionary<string, DecoderKind> All { get; } =
        Enum.GetValues<DecoderKind>().ToDictionary(Name);

    public static string Name(this DecoderKind decoder) => Flags.Word(decoder);
}
