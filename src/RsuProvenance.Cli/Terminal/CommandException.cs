namespace RsuProvenance.Cli.Terminal;

/// <summary>Ends a command with a message for the user, in plain text, and no stack trace.</summary>
internal sealed class CommandException(ExitCode exitCode, string message, Exception? cause = null)
    : Exception(message, cause)
{
    public ExitCode ExitCode { get; } = exitCode;
}
