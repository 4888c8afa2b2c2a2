using System.CommandLine;
using RsuProvenance.Cli.Inspect;
using RsuProvenance.Cli.Terminal;

namespace RsuProvenance.Cli;

internal static class Program
{
    public static RootCommand CreateRoot() => new("Recovers who carried each packet to a road side unit, and from where.")
    {
        InspectCommand.Create(),
    };

    private static Task<int> Main(string[] args) => Invocation.RunAsync(CreateRoot(), args);
}
