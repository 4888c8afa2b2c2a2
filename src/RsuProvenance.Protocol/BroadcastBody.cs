using RsuProvenance.Protocol.Geometry;
using static System.Buffers.Binary.BinaryPrimitives;

namespace RsuProvenance.Protocol;

/// <summary>The signed bytes of a broadcast, laid out as in docs/protocol.md: a header, then the road.</summary>
internal static class BroadcastBody
{
    private const int HeaderSize = 36;
    private const int LongestNumber = 5;

    private static ReadOnlySpan<byte> Magic => "RSD\u0001"u8;

    public static bool HasHeader(ReadOnlySpan<byte> body) => body.Length >= HeaderSize && body.StartsWith(Magic);

    public static byte[] Write(SegmentDictionary dictionary)
    {
        var rules = dictionary.Rules;
        Span<byte> header = stackalloc byte[HeaderSize];
        Magic.CopyTo(header);
        WriteUInt32BigEndian(header[4..], dictionary.Rsu);
        WriteUInt16BigEndian(header[8..], dictionary.Version);
        WriteUInt16BigEndian(header[10..], (ushort)rules.Filters.M1);
        header[12] = (byte)rules.Filters.K1;
        WriteUInt16BigEndian(header[13..], (ushort)rules.Filters.M2);
        header[15] = (byte)rules.Filters.K2;
        header[16] = (byte)rules.Decoder;
        header[17] = (byte)rules.MaxHops;
        WriteUInt16BigEndian(header[18..], (ushort)rules.Reach);
        WriteInt32BigEndian(header[20..], rules.MaxAge ?? 0);
        WriteDoubleBigEndian(header[24..], rules.Corridor);
        WriteUInt16BigEndian(header[32..], (ushort)dictionary.Tree.Count);
        WriteUInt16BigEndian(header[34..], (ushort)dictionary.RsuPart);

        List<byte> body = [.. header];
        var previous = default(Position);
        foreach (var point in dictionary.Road.Points)
        {
            WriteNumber(body, RoadLine.ToUnits(point.Latitude) - RoadLine.ToUnits(previous.Latitude));
            WriteNumber(body, RoadLine.ToUnits(point.Longitude) - RoadLine.ToUnits(previous.Longitude));
            previous = point;
        }
        return [.. body];
    }

    /// <summary>The dictionary, or null if the bytes hold none.</summary>
    public static SegmentDictionary? Read(ReadOnlySpan<byte> body)
    {
        if (!HasHeader(body) || ReadRoad(body[HeaderSize..]) is not { } road)
            return null;
        var rules = new DictionaryRules
        {
            Filters = new(ReadUInt16BigEndian(body[10..]), body[12], ReadUInt16BigEndian(body[13..]), body[15]),
            Decoder = (DecoderKind)body[16],
            MaxHops = body[17],
            Reach = ReadUInt16BigEndian(body[18..]),
            MaxAge = ReadInt32BigEndian(body[20..]) is not 0 and var seconds ? seconds : null,
            Corridor = ReadDoubleBigEndian(body[24..]),
        };
        try
        {
            return new SegmentDictionary(
                rsu: ReadUInt32BigEndian(body[4..]), version: ReadUInt16BigEndian(body[8..]), new RoadLine(road),
                parts: ReadUInt16BigEndian(body[32..]), rsuPart: ReadUInt16BigEndian(body[34..]), rules);
        }
        catch (ArgumentException)
        {
            return null;
        }
    }

    private static List<Position>? ReadRoad(ReadOnlySpan<byte> bytes)
    {
        List<Position> road = [];
        long latitude = 0, longitude = 0;
        while (!bytes.IsEmpty && road.Count < SegmentDictionary.MaxPoints)
        {
            if (ReadNumber(ref bytes) is not { } north || ReadNumber(ref bytes) is not { } east)
                return null;
            (latitude, longitude) = (latitude + north, longitude + east);
            road.Add(new Position(latitude / RoadLine.UnitsPerDegree, longitude / RoadLine.UnitsPerDegree));
        }
        return bytes.IsEmpty ? road : null;
    }

    // Protocol Buffers' sint64: the sign moves to the lowest bit, and seven bits go in each byte, lowest first.
    private static void WriteNumber(List<byte> body, long number)
    {
        var bits = (number << 1) ^ (number >> 63);
        for (; bits >= 0x80; bits >>= 7)
            body.Add((byte)(bits | 0x80));
        body.Add((byte)bits);
    }

    private static long? ReadNumber(ref ReadOnlySpan<byte> bytes)
    {
        long bits = 0;
        for (var i = 0; i < Math.Min(bytes.Length, LongestNumber); i++)
        {
            bits |= (bytes[i] & 0x7fL) << (7 * i);
            if (bytes[i] < 0x80)
            {
                bytes = bytes[(i + 1)..];
                return (bits >> 1) ^ -(bits & 1);
            }
        }
        return null;
    }
}
