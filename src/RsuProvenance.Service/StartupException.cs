namespace RsuProvenance.Service;

/// <summary>The service cannot start, for a reason that its message gives and the operator can mend.</summary>
public sealed class StartupException(string message) : Exception(message);
