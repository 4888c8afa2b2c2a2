namespace RsuProvenance.Core.Decoding;

/// <summary>
/// The instructions that test items, slowest first. All give the same answers, and count the same tests.
/// </summary>
internal enum CodePath
{
    /// <summary>AES in software, for any processor.</summary>
    Software,

    /// <summary>The processor's AES, one block at a time: Arm, and x86 without AVX2.</summary>
    Scalar,

    /// <summary>AES-NI on eight blocks at a time, and AVX2 to test their bits.</summary>
    Vector,
}
