namespace RsuProvenance;

/// <summary>Finds the files that tests read.</summary>
internal static class Checkout
{
    public static string Root { get; } = FindRoot();

    public static string PathOf(string relative) => Path.Combine(Root, relative);

    /// <summary>
    /// A real road or trace, kept beside the checkout. Skips a <c>SkippableFact</c> where it is absent.
    /// </summary>
    public static string RealData(string relative)
    {
        var path = Path.GetFullPath(Path.Combine(Root, "..", "shared", "data", relative));
        Skip.IfNot(File.Exists(path), $"The third-party file {relative} is not beside this checkout.");
        return path;
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (folder is not null && !File.Exists(Path.Combine(folder.FullName, "RsuProvenance.sln")))
            folder = folder.Parent;
        return folder?.FullName ?? throw new InvalidOperationException("Tests run from inside the checkout.");
    }
}
