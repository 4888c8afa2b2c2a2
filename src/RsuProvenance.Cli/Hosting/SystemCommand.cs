using System.Diagnostics;

namespace RsuProvenance.Cli.Hosting;

/// <summary>Finds and runs the system's own programs. Arguments never pass through a shell's parser.</summary>
internal static class SystemCommand
{
    public static IEnumerable<string> SearchPath =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Concat(["/usr/bin", "/bin", "/usr/sbin"])
            .Where(Path.IsPathRooted);

    public static string? Find(string name) =>
        SearchPath.Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists);

    /// <summary>Runs a quick command, and gives what it printed, or null if it is absent or fails.</summary>
    public static async Task<string?> ReadAsync(string name, params string[] arguments)
    {
        if (Find(name) is not { } program)
            return null;

        using var process = Start(program, arguments);
        var printed = await Task.WhenAll(
            process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        return process.ExitCode == 0 ? printed[0].Trim() : null;
    }

    /// <summary>Runs a command to its end, showing all that it prints as messages.</summary>
    public static async Task ShowAsync(IReadOnlyList<string> command)
    {
        using var process = Start(command[0], command.Skip(1));
        await using var messages = Console.OpenStandardError();
        await Task.WhenAll(
            process.StandardOutput.BaseStream.CopyToAsync(messages),
            process.StandardError.BaseStream.CopyToAsync(messages));
        await process.WaitForExitAsync();
    }

    private static Process Start(string program, IEnumerable<string> arguments)
    {
        var process = Process.Start(new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        process.StandardInput.Close();
        return process;
    }
}
