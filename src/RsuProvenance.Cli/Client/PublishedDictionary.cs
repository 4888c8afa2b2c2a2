using System.Text;
using System.Text.Json;
using RsuProvenance.Cli.Terminal;
using RsuProvenance.Protocol;

namespace RsuProvenance.Cli.Client;

/// <summary>A dictionary as the service gives it, with what its filters were tuned for, where it says.</summary>
internal sealed record PublishedDictionary(SegmentDictionary Dictionary, int? Nodes, double? PredictedError)
{
    public static PublishedDictionary From(JsonElement json)
    {
        try
        {
            return new PublishedDictionary(
                SegmentDictionary.Parse(Encoding.UTF8.GetBytes(json.GetRawText())),
                json.Field("n")?.GetInt32(),
                json.Field("predictedError")?.GetDouble());
        }
        catch (FormatException e)
        {
            throw new CommandException(ExitCode.Failed, $"The service's dictionary is not usable: {e.Message}", e);
        }
    }

    public override string ToString()
    {
        var (rules, filters) = (Dictionary.Rules, Dictionary.Rules.Filters);
        return $"RSU {Dictionary.Rsu}, dictionary {Dictionary.Version}: {Dictionary.Segments.Count} segments of "
            + $"{Dictionary.SegmentLength:0} m, reach {rules.Reach}, {Flags.Word(rules.Decoder)} decoder, filters "
            + $"{filters.M1},{filters.K1},{filters.M2},{filters.K2}{(Nodes is null ? "" : $" for n = {Nodes}")}, "
            + $"{filters.PacketBytes(rules.Decoder)}-byte packets.";
    }
}
