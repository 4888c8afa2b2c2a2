using System.Text.Json;

namespace RsuProvenance.Core.Roads;

/// <summary>The members by which ArcGIS, WFS, OGC API and Overpass servers say that they sent only a part.</summary>
internal struct ServerPaging
{
    private long? matched, returned;
    private bool isPartial;

    public readonly string? Warning => isPartial || matched > returned
        ? "The server cut the data short, so parts of the road may be missing. "
            + "Ask it for a smaller area, or for every page."
        : null;

    /// <param name="value">A copy of the reader, at the member's value.</param>
    public void Note(string? member, Utf8JsonReader value)
    {
        switch (member, value.TokenType)
        {
            case ("exceededTransferLimit", JsonTokenType.True):
                isPartial = true;
                break;
            case ("remark", JsonTokenType.String):
                isPartial |= value.ValueSpan.StartsWith("runtime error"u8);
                break;
            case ("numberMatched" or "totalFeatures", JsonTokenType.Number) when value.TryGetInt64(out var count):
                matched = count;
                break;
            case ("features", JsonTokenType.StartArray):
                for (returned = 0; value.Read() && value.TokenType != JsonTokenType.EndArray; returned++)
                    value.Skip();
                break;
            case ("properties", JsonTokenType.StartObject):
                isPartial |= Holds(value, "exceededTransferLimit"u8, "true"u8);
                break;
            case ("links", JsonTokenType.StartArray):
                isPartial |= Holds(value, "rel"u8, "next"u8);
                break;
        }
    }

    private static bool Holds(Utf8JsonReader json, ReadOnlySpan<byte> name, ReadOnlySpan<byte> value)
    {
        for (var depth = json.CurrentDepth; json.Read() && json.CurrentDepth > depth;)
        {
            var next = json;
            if (json.TokenType == JsonTokenType.PropertyName && json.ValueSpan.SequenceEqual(name)
                && next.Read() && next.ValueSpan.SequenceEqual(value))
                return true;
        }
        return false;
    }
}
