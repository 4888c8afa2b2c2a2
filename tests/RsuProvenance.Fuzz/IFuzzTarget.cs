namespace RsuProvenance.Fuzz;

/// <summary>A parser under test.</summary>
internal interface IFuzzTarget
{
    /// <summary>Good inputs for the fuzzer to start from.</summary>
    IEnumerable<byte[]> Seeds();

    /// <summary>Throws if the input breaks a promise. A refusal is no break.</summary>
    void Run(byte[] input);
}
