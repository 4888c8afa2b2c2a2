using System.Runtime.Intrinsics;

namespace RsuProvenance.Protocol.Cryptography;

/// <summary>
/// AES for processors without it. The S-box is read whole and shuffled, so where there are vector instructions
/// no address or branch depends on a key.
/// </summary>
internal readonly struct PortableAes : IAesRounds
{
    private static readonly Vector128<byte>[] SBoxRows =
        [.. Enumerable.Range(0, 256).Select(x => Substitute((byte)x)).Chunk(16).Select(row => Vector128.Create(row))];

    public static Vector128<byte> Round(Vector128<byte> state, Vector128<byte> key)
    {
        var a = LastRound(state, Vector128<byte>.Zero);
        var b = Vector128.Shuffle(a, Vector128.Create((byte)1, 2, 3, 0, 5, 6, 7, 4, 9, 10, 11, 8, 13, 14, 15, 12));
        var cd = Vector128.Shuffle(a ^ b, Vector128.Create((byte)2, 3, 0, 1, 6, 7, 4, 5, 10, 11, 8, 9, 14, 15, 12, 13));
        return Twice(a ^ b) ^ b ^ cd ^ key;
    }

    public static Vector128<byte> LastRound(Vector128<byte> state, Vector128<byte> key)
    {
        state = Vector128.Shuffle(state, Vector128.Create((byte)0, 5, 10, 15, 4, 9, 14, 3, 8, 13, 2, 7, 12, 1, 6, 11));
        foreach (var row in SBoxRows)
        {
            // An index beyond the row gives zero, so each byte is picked from just one row.
            key ^= Vector128.Shuffle(row, state);
            state -= Vector128.Create((byte)16);
        }
        return key;
    }

    /// <summary>Multiplies by 2 in AES's field.</summary>
    private static Vector128<byte> Twice(Vector128<byte> x) =>
        (x + x) ^ (Vector128.LessThan(x.AsSByte(), Vector128<sbyte>.Zero).AsByte() & Vector128.Create((byte)0x1b));

    // The S-box by its definition: the field's inverse, which is the 254th power, and then an affine map.
    private static byte Substitute(byte x)
    {
        byte inverse = 1;
        for (var i = 0; i < 7; i++)
        {
            x = Multiply(x, x);
            inverse = Multiply(inverse, x);
        }
        return (byte)Enumerable.Range(0, 5).Aggregate(0x63, (sum, turn) => sum ^ byte.RotateLeft(inverse, turn));
    }

    private static byte Multiply(int a, int b)
    {
        var product = 0;
        for (; b != 0; b >>= 1, a = (a << 1) ^ (a >> 7) * 0x11b)
            product ^= (b & 1) * a;
        return (byte)product;
    }
}
