using System.Diagnostics;
using System.Reflection;

namespace RsuProvenance.Cli.Tests.Packaging;

/// <summary>A folder outside the checkout, with an empty package cache and no feed but its own.</summary>
internal sealed class Outsider : IDisposable
{
    private static readonly string Configuration =
        typeof(Outsider).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>()!.Configuration;

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("rsu-packages-");

    public Outsider() => Write("nuget.config", """
        <configuration>
          <packageSources><clear /><add key="packed" value="feed" /></packageSources>
          <packageSourceMapping><clear /></packageSourceMapping>
        </configuration>
        """);

    public string PathOf(string name) => Path.Combine(folder.FullName, name);

    public void Write(string name, string text) => File.WriteAllText(PathOf(name), text);

    /// <summary>Packs what is already built, since building again would change files under other tests.</summary>
    public Task PackAsync(string project)
    {
        string[] options = ["--no-build", "-c", Configuration, "-o", PathOf("feed"), "--disable-build-servers"];
        var start = new ProcessStartInfo("dotnet", ["pack", $"src/{project}", .. options]);
        start.WorkingDirectory = Checkout.Root;
        return RunAsync(start);
    }

    /// <summary>Runs a program in the folder, and gives its standard output. It must succeed.</summary>
    public Task<string> RunAsync(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { WorkingDirectory = folder.FullName };
        foreach (var name in start.Environment.Keys.Where(IsSetting).ToList())
            start.Environment.Remove(name);
        start.Environment["NUGET_PACKAGES"] = PathOf("cache");
        return RunAsync(start);
    }

    public void Dispose() => folder.Delete(recursive: true);

    private static bool IsSetting(string name) =>
        name.Split('_')[0].ToUpperInvariant() is "RSU" or "CONNECTIONSTRINGS" or "ASPNETCORE";

    private static async Task<string> RunAsync(ProcessStartInfo start)
    {
        (start.RedirectStandardOutput, start.RedirectStandardError) = (true, true);
        using var process = Process.Start(start)!;
        var printed = Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        try
        {
            await Task.WhenAll(printed, process.WaitForExitAsync()).WaitAsync(TimeSpan.FromMinutes(4));
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }

        var streams = await printed;
        Assert.True(process.ExitCode == 0, $"{string.Join(' ', start.ArgumentList)} failed:\n{string.Concat(streams)}");
        return streams[0];
    }
}
