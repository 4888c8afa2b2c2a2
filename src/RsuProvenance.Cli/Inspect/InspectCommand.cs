using System.CommandLine;
using RsuProvenance.Cli.Operator;
using RsuProvenance.Cli.Terminal;

namespace RsuProvenance.Cli.Inspect;

internal static class InspectCommand
{
    public static Command Create() => new Command("inspect", "Show what rsu reads in a road, a trace or a packet.")
    {
        InspectRoadCommand.Create(),
        InspectTraceCommand.Create(),
        InspectPacketCommand.Create(),
    }.WithExamples("rsu inspect road road.geojson", "rsu inspect trace drive.nmea --json");

    /// <summary>
    /// The path of a file, or a plain refusal where the runtime's would be about access or arguments.
    /// </summary>
    public static string ExistingFile(string path) => File.Exists(path)
        ? path
        : throw new CommandException(
            ExitCode.BadInput,
            Directory.Exists(path) ? $"'{path}' is a folder, not a file." : $"There is no file '{path}'.");
}
