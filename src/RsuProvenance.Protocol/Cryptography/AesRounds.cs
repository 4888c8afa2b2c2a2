using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Arm = System.Runtime.Intrinsics.Arm;
using X86 = System.Runtime.Intrinsics.X86;

namespace RsuProvenance.Protocol.Cryptography;

/// <summary>
/// The two kinds of round in AES (FIPS 197). The platform's AES cannot serve: it allocates for each key or call,
/// and a call for one block costs as much as fifty blocks.
/// </summary>
internal interface IAesRounds
{
    static abstract Vector128<byte> Round(Vector128<byte> state, Vector128<byte> key);

    static abstract Vector128<byte> LastRound(Vector128<byte> state, Vector128<byte> key);
}

/// <summary>The processor's own AES instructions.</summary>
internal readonly struct HardwareAes : IAesRounds
{
    public static bool IsSupported => X86.Aes.IsSupported || Arm.Aes.IsSupported;

    // Arm adds its key before the substitution and x86 after the mixing, so Arm's is left at zero.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<byte> Round(Vector128<byte> state, Vector128<byte> key) => X86.Aes.IsSupported
        ? X86.Aes.Encrypt(state, key)
        : Arm.Aes.MixColumns(Arm.Aes.Encrypt(state, Vector128<byte>.Zero)) ^ key;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<byte> LastRound(Vector128<byte> state, Vector128<byte> key) => X86.Aes.IsSupported
        ? X86.Aes.EncryptLast(state, key)
        : Arm.Aes.Encrypt(state, Vector128<byte>.Zero) ^ key;
}
