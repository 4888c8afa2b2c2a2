namespace RsuProvenance.Cli.Terminal;

/// <summary>What <c>rsu</c> tells a script about how a command ended.</summary>
internal enum ExitCode
{
    Success = 0,

    /// <summary>The command could not do its work, for a reason that has no code of its own.</summary>
    Failed = 1,

    /// <summary>The command line or a setting is wrong.</summary>
    Usage = 2,

    /// <summary>A file is missing, unreadable or unusable.</summary>
    BadInput = 3,

    /// <summary>The request was understood and turned down.</summary>
    Refused = 4,

    /// <summary>The service did not answer.</summary>
    Unreachable = 5,

    /// <summary>A signal ended the command before it had a result. Shells use the same number for Ctrl-C.</summary>
    Interrupted = 130,
}
