using System.Text.Json;
using System.Text.Json.Nodes;
using RsuProvenance.Cli.Hosting;
using RsuProvenance.Testing;

namespace RsuProvenance.Service.Tests.Releases;

/// <summary>
/// Fills every table of a new database through the API, and saves its dump with what the API then answered.
/// </summary>
internal static class SampleDatabase
{
    /// <summary>A viewer's token that exists only in the dump.</summary>
    public const string Viewer = "the-viewer-of-the-sample-database";

    private static readonly DateTimeOffset Noon = new(2026, 3, 1, 12, 0, 0, TimeSpan.Zero);
    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true };

    private static readonly string[] Routes =
    [
        "", "/public-key", "/dictionaries", "/dictionaries/1", "/dictionaries/2", "/vehicles", "/receptions",
        "/receptions?vehicle=4",
        "/locations", "/vehicles/4/history", "/occupancy", "/outcomes", "/findings",
    ];

    public static async Task RecordAsync(string folder)
    {
        await using var cluster = await PrivateCluster.StartTemporaryAsync();
        var url = new Uri($"http://127.0.0.1:{FreePort.Pick()}");
        var token = Guid.NewGuid().ToString("N");
        var answers = new JsonObject();
        await using (await RsuService.StartAsync(new Dictionary<string, string?>
        {
            ["urls"] = url.ToString(),
            ["ConnectionStrings:Postgres"] = cluster.ConnectionString,
            ["Rsu:OperatorToken"] = token,
        }))
        {
            var api = new Api(url, token);
            await FillAsync(api);
            await Sql.RunAsync(
                cluster.ConnectionString, $"UPDATE tokens SET hash = sha256('{Viewer}') WHERE role = 'viewer'");
            foreach (var route in Routes)
                answers[$"/v1/rsus/1{route}"] = (await api.GetAsync($"/v1/rsus/1{route}")).Expect(200);
        }

        var login = new Npgsql.NpgsqlConnectionStringBuilder(cluster.ConnectionString);
        var dump = await SystemCommand.ReadAsync(
            cluster.Programs.PathOf("pg_dump"), "--column-inserts", "--no-owner", "--no-privileges",
            $"host={login.Host} port={login.Port} dbname={login.Database} user={login.Username} " +
            $"password={login.Password}");

        // Lines that start with a backslash are psql's own, and comments name the build that made the dump.
        await File.WriteAllLinesAsync(Path.Combine(folder, "database.sql"), dump!.Split('\n')
            .Where(line => line is not ("" or ['\\', ..] or ['-', '-', ..])));
        await File.WriteAllTextAsync(Path.Combine(folder, "answers.json"), answers.ToJsonString(Indented) + "\n");
    }

    private static async Task FillAsync(Api api)
    {
        var rsu = await TestRsu.SetUpAsync(
            api, id: 1, vehicles: 9, new { filters = (object?)null, decoder = "sealed", n = 20 });
        (await api.PutAsync(
            rsu.Path, new
            {
                name = "Süd \"A 10\"",
                position = new { latitude = 52.3197741, longitude = 13.5815611 },
                silentAfter = 0
            })).Expect(200);
        (await api.PostAsync("/v1/tokens", new { name = "Viewer", role = "viewer" })).Expect(201);
        (await rsu.EnrolAsync([uint.MaxValue], expiresAt: Noon.AddYears(500), minSegmentLength: 100)).Expect(200);

        var packets = new List<Sent> { rsu.Relay((7, 3), (4, 2), (9, 2)), rsu.Relay((uint.MaxValue, 1)),
            rsu.Relay((7, 3), (77, 2), (9, 2)), rsu.Relay((77, 1)) };
        packets.AddRange(Enumerable.Range(0, 8).Select(index => rsu.Relay((5, 7), ((uint)(1 + index % 3), 1))));
        (await rsu.PublishAsync(
            new { segments = 3, decoder = "subset", filters = new { m1 = 64, k1 = 4, m2 = 1, k2 = 1 } })).Expect(201);
        packets.Add(rsu.Relay((7, 2), (4, 1)));
        await rsu.SendBatchAsync(packets.Select((packet, second) => packet.At(Noon.AddSeconds(second))));

        (await api.PostAsync($"{rsu.Path}/findings/{(await rsu.ListAsync("findings"))[0]["id"]}/acknowledge"))
            .Expect(200);
        await Eventually.TrueAsync(async () => (await rsu.GetAsync("refusals")).Text.Contains("unknown-vehicle"));
    }
}
