using System.Text.Json.Nodes;
using RsuProvenance.Testing;

namespace RsuProvenance.Cli.Tests.Inspect;

public sealed class InspectFileTests : IDisposable
{
    private const string TwoLines = """
        {"type": "MultiLineString", "coordinates": [[[1, 0], [1.02, 0]], [[2, 0], [2.01, 0]]]}
        """;

    private readonly string path = Path.GetTempFileName();

    public void Dispose() => File.Delete(path);

    [Fact]
    public async Task A_roster_is_counted_and_its_weak_key_named_but_never_shown()
    {
        var (exitCode, output, error) = await RsuProcess.RunAsync(
            "inspect", "roster", Checkout.PathOf("tests/awkward/weak-keys-a.csv"), "--json");

        var json = JsonNode.Parse(output)!;
        Assert.Equal((0, 3), (exitCode, (int)json["vehicles"]!));
        Assert.StartsWith("Line 3 (vehicle 41)", (string?)Assert.Single(json["warnings"]!.AsArray()));
        Assert.DoesNotContain("839205", output + error);
    }

    [Fact]
    public async Task A_chosen_line_is_printed_as_the_contracts_JSON()
    {
        var (exitCode, output, _) = await InspectAsync("road", TwoLines, "--line", "2", "--json");

        Assert.Equal(0, exitCode);
        Assert.Equal("""{"points":2,"lengthMetres":1113.2,"warnings":[]}""", JsonNode.Parse(output)!.ToJsonString());
    }

    [Fact]
    public async Task A_zipped_road_is_read_from_a_pipe()
    {
        const string Script = """cat "$1" | "$0" inspect road /dev/stdin --json""";
        var kmz = Checkout.PathOf("tests/awkward/kmz-layers-a.kmz");
        await using var shell = new RsuProcess(
            new Dictionary<string, string?>(), ["-c", Script, RsuProcess.Program, kmz], "sh");

        Assert.Equal(0, await shell.WaitForExitAsync());
        Assert.Equal((await RsuProcess.RunAsync("inspect", "road", kmz, "--json")).Output, shell.Output);
    }

    [Fact]
    public async Task A_trace_is_printed_as_the_contracts_JSON()
    {
        const string Csv = "plate;when;lat;lon\nvan;01/02/2026 23:59;0;1\nvan;02/02/2026 00:00;0;1,01\n";

        var (exitCode, output, _) = await InspectAsync(
            "trace", Csv, "--date-order", "dmy", "--time-zone", "-06:00", "--json");

        Assert.Equal(0, exitCode);
        Assert.Equal(
            """{"vehicles":[{"id":"van","fixes":2,"lengthMetres":1113.2,"seconds":60}],"warnings":[]}""",
            JsonNode.Parse(output)!.ToJsonString());
    }

    [Fact]
    public async Task A_refusal_goes_to_standard_error_with_its_own_exit_code()
    {
        var (exitCode, output, error) = await InspectAsync("road", TwoLines, "--json");

        Assert.Equal((3, ""), (exitCode, output));
        Assert.Contains("--line", error);
        Assert.Equal(3, (await InspectAsync("road", TwoLines, "--join-metres", "NaN")).Item1);
    }

    [Fact]
    public async Task A_vehicles_name_stays_text_in_the_terminal()
    {
        var (_, output, _) = await InspectAsync("trace", "vehicle,time,lat,lon\n[red]\e[2J,0,1,2\n");

        Assert.Contains(@"[red]\u001b[2J", output);
    }

    private async Task<(int, string, string)> InspectAsync(string kind, string content, params string[] flags)
    {
        await File.WriteAllTextAsync(path, content);
        return await RsuProcess.RunAsync(["inspect", kind, path, .. flags]);
    }
}
