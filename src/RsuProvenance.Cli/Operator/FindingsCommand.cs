using System.CommandLine;
using RsuProvenance.Cli.Client;
using RsuProvenance.Cli.Terminal;

namespace RsuProvenance.Cli.Operator;

internal static class FindingsCommand
{
    public static Command Create() => new("findings", "List what seems wrong at an RSU.") { List() };

    private static Command List()
    {
        var rsu = Flags.Rsu();
        return new Command("list", "List an RSU's findings. With --json, each has its evidence and advice.") { rsu }
            .Listing(
                parsed => $"v1/rsus/{parsed.GetValue(rsu)}/findings",
                usualLimit: 100,
                new("Id", "id"),
                new("Kind", "kind"),
                new("Vehicle", "vehicle"),
                new("Segment", "segment"),
                new("Summary", "summary"))
            .WithExamples("rsu findings list --rsu 1");
    }
}
