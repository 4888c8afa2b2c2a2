namespace RsuProvenance.Core.Files;

/// <summary>
/// A road, trace or roster that cannot be used. The message names the cause and what would settle it.
/// </summary>
public sealed class UnusableFileException(string message) : Exception(message)
{
    /// <summary>Whether the file is past one of the <see cref="FileLimits"/>, rather than wrong.</summary>
    public bool TooLarge { get; private init; }

    internal static UnusableFileException PastLimit(string message) => new(message) { TooLarge = true };

    internal static UnusableFileException Larger(long limit) =>
        PastLimit($"The file holds more than {limit >> 20} MiB. Export only the part that you need.");

    internal static UnusableFileException Damaged() =>
        new("The compressed file is damaged or cut short. Copy or export it again.");
}
