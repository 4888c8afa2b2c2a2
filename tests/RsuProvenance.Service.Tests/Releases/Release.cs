namespace RsuProvenance.Service.Tests.Releases;

/// <summary>
/// What each release promised is kept in <c>tests/releases/VERSION</c>, and is never edited afterwards.
/// </summary>
internal static class Release
{
    /// <summary>Set to a new version, it makes the tests write that release's files before they check them.</summary>
    public const string RecordSetting = "RSU_RECORD_RELEASE";

    /// <summary>The folder of the release being recorded, or null.</summary>
    public static string? Recording => Environment.GetEnvironmentVariable(RecordSetting) is [_, ..] version
        ? Directory.CreateDirectory(Checkout.PathOf($"tests/releases/{version}")).FullName
        : null;

    public static string[] Folders()
    {
        var folders = Directory.GetDirectories(Checkout.PathOf("tests/releases"));
        Assert.NotEmpty(folders);
        return folders;
    }
}
