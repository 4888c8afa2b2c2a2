using System.Security.Cryptography;
using System.Text;

namespace RsuProvenance.Cli.Hosting;

/// <summary>
/// Where <c>rsu</c> keeps its private cluster and its secrets. What it writes there is for its owner alone.
/// </summary>
internal sealed class DataFolder(string root, bool isTemporary)
{
    public const string Setting = "Rsu__DataFolder";

    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    public static string UserData => Environment.GetFolderPath(
        Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify);

    public string Root => root;

    /// <summary>Whether the folder goes when its cluster does.</summary>
    public bool IsTemporary => isTemporary;

    /// <summary>The given folder, or else the setting's, or else the user's default, if the user has a home.</summary>
    public static string? Find(string? path) =>
        new[] { path, Environment.GetEnvironmentVariable(Setting), UserData is "" ? null : $"{UserData}/rsu" }
            .FirstOrDefault(each => !string.IsNullOrEmpty(each)) is { } root ? Path.GetFullPath(root) : null;

    /// <summary>The same folder, which may not exist.</summary>
    public static DataFolder Locate(string? path) =>
        new(Find(path) ?? throw Usage("This user has no home. Choose a data folder with --data."), isTemporary: false);

    /// <summary>Locates the folder, and makes it if need be.</summary>
    public static DataFolder Open(string? path)
    {
        var root = Locate(path).Root;
        try
        {
            if (OperatingSystem.IsWindows())
                Directory.CreateDirectory(root);
            else
                Directory.CreateDirectory(root, OwnerOnly | UnixFileMode.UserExecute);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw Failed($"Cannot make the data folder {root}: {failure.Message} Choose another with --data.");
        }
        return new DataFolder(root, isTemporary: false);
    }

    public static DataFolder CreateTemporary() =>
        new(Directory.CreateTempSubdirectory("rsu-").FullName, isTemporary: true);

    public string PathOf(string name) => Path.Combine(Root, name);

    /// <summary>Locks the folder. The system drops the lock when the process ends, however it ends.</summary>
    public IDisposable Lock()
    {
        try
        {
            return OpenExclusively("lock", FileMode.OpenOrCreate);
        }
        catch (IOException) when (File.Exists(PathOf("lock")))
        {
            throw Failed(
                $"Another rsu is using the data folder {Root}. Stop it, or choose another folder with --data.");
        }
    }

    /// <summary>Reads a secret, making it at random the first time. Processes that race get the same one.</summary>
    public async Task<string> KeepSecretAsync(string name, CancellationToken ct)
    {
        await using var file = await WaitForFileAsync(name, ct);
        using var reader = new StreamReader(file, leaveOpen: true);
        var secret = (await reader.ReadToEndAsync(ct)).Trim();
        if (secret.Length == 0)
        {
            secret = RandomNumberGenerator.GetHexString(64, lowercase: true);
            file.Write(Encoding.ASCII.GetBytes(secret + "\n"));
            file.Flush(flushToDisk: true);
        }
        return secret;
    }

    public void Write(string name, string text)
    {
        using var file = OpenExclusively(name, FileMode.Create);
        file.Write(Encoding.UTF8.GetBytes(text));
    }

    private async Task<FileStream> WaitForFileAsync(string name, CancellationToken ct)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return OpenExclusively(name, FileMode.OpenOrCreate);
            }
            catch (IOException) when (attempt < 100 && File.Exists(PathOf(name)))
            {
                await Task.Delay(50, ct);
            }
        }
    }

    private FileStream OpenExclusively(string name, FileMode mode)
    {
        var options = new FileStreamOptions { Mode = mode, Access = FileAccess.ReadWrite, Share = FileShare.None };
        if (!OperatingSystem.IsWindows())
            options.UnixCreateMode = OwnerOnly;
        return new FileStream(PathOf(name), options);
    }
}
