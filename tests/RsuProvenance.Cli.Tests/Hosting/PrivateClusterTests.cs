using System.Diagnostics;
using System.Globalization;
using System.Runtime.Versioning;
using Npgsql;
using RsuProvenance.Cli.Hosting;
using RsuProvenance.Cli.Terminal;
using RsuProvenance.Testing;

namespace RsuProvenance.Cli.Tests.Hosting;

[UnsupportedOSPlatform("windows")]
public sealed class PrivateClusterTests : IDisposable
{
    // Only its owner can enter this folder, so under root it is closed to PostgreSQL's user.
    private readonly DirectoryInfo home = Directory.CreateTempSubdirectory("rsu-test-");
    private readonly DataFolder data;

    public PrivateClusterTests() =>
        data = DataFolder.Open(Path.Combine(home.FullName, "it's $HOME; \"größer\"", new string('x', 150)));

    private string PidFile => data.PathOf("postgres/postmaster.pid");

    public void Dispose() => home.Delete(recursive: true);

    [Fact]
    public async Task A_cluster_is_durable_and_closed_to_other_users_and_to_a_second_rsu()
    {
        await using var cluster = await PrivateCluster.StartAsync(data);

        Assert.Equal("on on UTF8 off 127.0.0.1 ", await Sql.ScalarAsync<string>(cluster.ConnectionString, """
            SELECT string_agg(current_setting(name), ' ') FROM unnest(ARRAY[
                'fsync', 'synchronous_commit', 'server_encoding', 'jit', 'listen_addresses', 'unix_socket_directories'
            ]) name
            """));
        var stranger = await Assert.ThrowsAsync<PostgresException>(
            () => Sql.RunAsync($"{cluster.ConnectionString};Password=guess", "SELECT 1"));
        Assert.Equal(PostgresErrorCodes.InvalidPassword, stranger.SqlState);
        Assert.All(
            Directory.GetFileSystemEntries(data.Root).Append(data.Root),
            entry => Assert.Equal(0, (int)File.GetUnixFileMode(entry) & 0b000_111_111));

        var second = await Assert.ThrowsAsync<CommandException>(() => PrivateCluster.StartAsync(data));
        Assert.Contains("Another rsu is using the data folder", second.Message);
        Assert.Equal(1, await Sql.ScalarAsync<int>(cluster.ConnectionString, "SELECT 1"));
    }

    [Fact]
    public async Task A_commit_outlasts_an_immediate_stop_a_killed_server_and_a_stale_or_empty_pid_file()
    {
        string[] stale;
        await using (var cluster = await PrivateCluster.StartAsync(data))
        {
            await Sql.RunAsync(cluster.ConnectionString, "CREATE TABLE kept AS SELECT 'Straße' AS name");
            await cluster.StopAsync(immediately: true);
            await cluster.RestartAsync();

            stale = await File.ReadAllLinesAsync(PidFile);
            await Signal.SendAsync("KILL", int.Parse(stale[0], CultureInfo.InvariantCulture));
            await cluster.RestartAsync();
            await AssertKeptAsync(cluster);
        }

        // After a reboot, the id in the file may belong to anything.
        using var bystander = Process.Start("sleep", "120");
        string[][] leftovers = [[$"{bystander.Id}", .. stale[1..]], []];
        foreach (var lines in leftovers)
        {
            await File.WriteAllLinesAsync(PidFile, lines);
            await SystemCommand.ReadAsync("chown", $"--reference={data.PathOf("postgres")}", PidFile);
            await using var cluster = await PrivateCluster.StartAsync(data);
            await AssertKeptAsync(cluster);
        }
        Assert.False(bystander.HasExited);
        bystander.Kill();
    }

    [Fact]
    public async Task A_server_that_an_earlier_rsu_left_running_is_stopped_before_the_new_one_starts()
    {
        var files = await ClusterFiles.OpenOrCreateAsync(data, default);
        string[] command =
        [
            files.Programs.PathOf("postgres"), "-D", Supervisor.Reach(files.Folder, files.Account),
            "-p", $"{FreePort.Pick()}", "-c", "unix_socket_directories=",
        ];
        using var leftover = new Supervisor(data, files.Account, files.Folder, command);
        await Eventually.TrueAsync(
            async () => File.Exists(PidFile) && (await File.ReadAllTextAsync(PidFile)).Contains("ready"));

        await using var cluster = await PrivateCluster.StartAsync(data);

        await leftover.Exited.WaitAsync(TimeSpan.FromMinutes(1));
        Assert.True(leftover.Succeeded);
        Assert.Equal(1, await Sql.ScalarAsync<int>(cluster.ConnectionString, "SELECT 1"));
    }

    [Fact]
    public async Task A_start_that_is_cancelled_leaves_no_half_made_cluster()
    {
        using var interruption = new CancellationTokenSource();
        var starting = PrivateCluster.StartAsync(data, interruption.Token);
        await Eventually.TrueAsync(() => Task.FromResult(File.Exists(data.PathOf("postgres.log"))));
        await interruption.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => starting);
        Assert.Empty(Directory.GetDirectories(data.Root, "postgres-draft-*"));
        Assert.False(File.Exists(PidFile));
        data.Lock().Dispose();
    }

    [Fact]
    public async Task A_folder_that_holds_something_else_is_refused_and_left_alone()
    {
        Directory.CreateDirectory(data.PathOf("postgres"));
        await File.WriteAllTextAsync(data.PathOf("postgres/notes.txt"), "mine");

        var refusal = await Assert.ThrowsAsync<CommandException>(() => PrivateCluster.StartAsync(data));

        Assert.Contains("is not a PostgreSQL cluster", refusal.Message);
        Assert.Equal("mine", await File.ReadAllTextAsync(data.PathOf("postgres/notes.txt")));
    }

    [Fact]
    public async Task Callers_that_race_for_a_new_secret_get_the_same_one()
    {
        var secrets = await Task.WhenAll(
            Enumerable.Range(0, 8).Select(_ => Task.Run(() => data.KeepSecretAsync("secret", default))));

        Assert.Equal(64, Assert.Single(secrets.Distinct()).Length);
    }

    [Fact]
    public async Task Test_databases_share_no_tables()
    {
        await using var first = await TestDatabase.CreateAsync();
        await using var second = await TestDatabase.CreateAsync();

        await Sql.RunAsync(first.ConnectionString, "CREATE TABLE mine ()");

        Assert.True(await Sql.ScalarAsync<bool>(second.ConnectionString, "SELECT to_regclass('mine') IS NULL"));
    }

    private static async Task AssertKeptAsync(PrivateCluster cluster) =>
        Assert.Equal("Straße", await Sql.ScalarAsync<string>(cluster.ConnectionString, "SELECT name FROM kept"));
}
