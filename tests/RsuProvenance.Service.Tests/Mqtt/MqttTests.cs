using System.Text.Json;
using Npgsql;
using RsuProvenance.Testing;

namespace RsuProvenance.Service.Tests.Mqtt;

public sealed class MqttTests() : BrokerTest(isPlain: false)
{
    [SkippableFact]
    public async Task Packets_and_lists_are_stored_and_what_never_can_be_is_refused_once()
    {
        var subscriber = await SubscribeAsync();
        using var radio = await Broker.ConnectAsync(1);
        using var unregistered = await Broker.ConnectAsync(3);
        var sent = Rsu.Carry("ice"u8.ToArray(), (7, 2), (4, 1));

        await TestBroker.PublishAsync(unregistered, 3, sent);
        foreach (var message in new object[] { "not json", "", "[7]", Rsu.Relay((99, 1)), sent, sent })
            await TestBroker.PublishAsync(radio, 1, message);
        await TestBroker.PublishAsync(radio, 1, new[] { Rsu.Relay((5, 1)), Rsu.Relay((6, 1)) });
        await StoredAsync(3);
        await NotedAsync();
        await subscriber.DisposeAsync();
        await using var next = await Service.StartReplicaAsync(Broker.Settings);
        await TestBroker.PublishAsync(radio, 1, Rsu.Relay((8, 1)));

        Assert.Equal(["8 null", "6 null", "5 null", "7 aWNl"], await StoredAsync(4));
        Assert.Equal(
            ["invalid-request 3", "unknown-vehicle 1"],
            (await next.Operator.GetAsync($"{Rsu.Path}/refusals")).Expect(200)["codes"].ShowEach("code", "count"));
    }

    [SkippableFact]
    public async Task A_message_may_start_with_a_byte_order_mark()
    {
        await using var subscriber = await SubscribeAsync();
        using var radio = await Broker.ConnectAsync(1);

        await TestBroker.PublishAsync(
            radio, 1, "\uFEFF" + JsonSerializer.Serialize(Rsu.Relay((5, 1)), JsonSerializerOptions.Web));

        Assert.Equal(["5 null"], await StoredAsync(1));
    }

    [SkippableFact]
    public async Task A_radio_can_neither_publish_as_another_RSU_nor_take_the_services_session()
    {
        await (await SubscribeAsync()).DisposeAsync();
        using var radio = await Broker.ConnectAsync(1);
        await TestBroker.PublishAsync(radio, 1, Rsu.Relay((5, 1)));

        using var neighbour = await Broker.ConnectAsync(2, clientId: "service");
        await TestBroker.PublishAsync(neighbour, 1, Rsu.Relay((6, 1)));
        await TestBroker.PublishAsync(radio, 1, Rsu.Relay((7, 1)));

        await using var subscriber = await SubscribeAsync();
        Assert.Equal(["7 null", "5 null"], await StoredAsync(2));
    }

    [SkippableFact]
    public async Task Messages_outlast_a_long_outage_of_the_service_and_a_restart_of_the_broker()
    {
        await (await SubscribeAsync()).DisposeAsync();
        using var radio = await Broker.ConnectAsync(1);
        for (var i = 0; i < 2500; i++)
            await TestBroker.PublishAsync(radio, 1, Rsu.Relay((7, 1)));
        await Broker.StopAsync();

        await using var subscriber = await Service.StartReplicaAsync(Broker.Settings);
        await Broker.StartAgainAsync();

        Assert.Equal(2500, (await StoredAsync(2500)).Length);
    }

    [SkippableFact]
    public async Task A_message_whose_commit_fails_is_not_acknowledged()
    {
        await using var subscriber = await SubscribeAsync();
        using var radio = await Broker.ConnectAsync(1);
        await using var blocker = new NpgsqlConnection($"{Service.Database.ConnectionString};Pooling=false");
        await blocker.OpenAsync();
        await using var block = new NpgsqlCommand("BEGIN; LOCK commits", blocker);
        await block.ExecuteNonQueryAsync();

        await TestBroker.PublishAsync(radio, 1, Rsu.Relay((7, 1)));
        await Eventually.TrueAsync(async () =>
        {
            await Sql.RunAsync(Service.Database.ConnectionString, """
                SELECT pg_terminate_backend(pid) FROM pg_stat_activity
                WHERE datname = current_database() AND wait_event_type = 'Lock'
                """);
            return Broker.Subscriptions > 1;
        });
        await blocker.CloseAsync();

        Assert.Equal(["7 null"], await StoredAsync(1));
    }

    [SkippableFact]
    public async Task One_replica_subscribes_and_the_other_takes_over()
    {
        var first = await SubscribeAsync();
        await using var second = await Service.StartReplicaAsync(Broker.Settings);
        using var radio = await Broker.ConnectAsync(1);
        await TestBroker.PublishAsync(radio, 1, Rsu.Relay((5, 1)));
        await StoredAsync(1);
        await Eventually.TrueAsync(() => Sql.ScalarAsync<bool>(Service.Database.ConnectionString, """
            SELECT count(*) > 0 FROM pg_stat_activity
            WHERE datname = current_database() AND state = 'idle' AND query LIKE '%try_advisory_lock%'
                AND pid NOT IN (SELECT pid FROM pg_locks WHERE locktype = 'advisory')
            """));
        Assert.Equal(1, Broker.Subscriptions);
        Assert.Matches(@"rsu_mqtt_subscribed\S* 1", (await first.Operator.GetAsync("/metrics")).Text);

        await first.DisposeAsync();
        await TestBroker.PublishAsync(radio, 1, Rsu.Relay((6, 1)));

        Assert.Equal(["6 null", "5 null"], await StoredAsync(2));
    }

    [SkippableFact]
    public async Task TLS_and_a_password_work_and_a_wrong_one_or_an_untrusted_certificate_is_named()
    {
        Skip.IfNot(TestBroker.IsInstalled, "Mosquitto is not installed; ./run test installs it.");
        var password = await File.ReadAllTextAsync(Broker.PasswordFile);
        string UrlWith(string password) => $"mqtts://service:{password}@127.0.0.1:{Broker.TlsPort}";

        await FailAsync(UrlWith(password), caFile: null, "certificate");
        await FailAsync(UrlWith("mistyped"), Broker.CertificateFile, "NotAuthorized");
        await using var subscriber = await Service.StartReplicaAsync(
            ("Rsu:Mqtt:Url", UrlWith(password)), ("Rsu:Mqtt:CaFile", Broker.CertificateFile));
        await Broker.WaitForSubscriptionsAsync(1);
        using var radio = await Broker.ConnectAsync(1);
        await TestBroker.PublishAsync(radio, 1, Rsu.Relay((5, 1)));

        Assert.Equal(["5 null"], await StoredAsync(1));

        async Task FailAsync(string url, string? caFile, string cause)
        {
            var settings = new Dictionary<string, string?>
            {
                ["ConnectionStrings__Postgres"] = Service.Database.ConnectionString,
                ["Rsu__OperatorToken"] = Service.OperatorToken,
                ["Rsu__Mqtt__Url"] = url,
                ["Rsu__Mqtt__CaFile"] = caFile,
            };
            await using var process = RsuProcess.Start(settings, "serve", "--urls", "http://127.0.0.1:0");
            await process.WaitForAsync("No messages come from the MQTT broker");
            Assert.Contains(cause, process.Error);
            Assert.DoesNotContain(new Uri(url).UserInfo.Split(':')[1], process.Error);
        }
    }

    [SkippableFact]
    public async Task A_time_that_cannot_be_right_loses_no_packet()
    {
        await using var subscriber = await SubscribeAsync();
        using var radio = await Broker.ConnectAsync(1);

        await TestBroker.PublishAsync(radio, 1, new[]
        {
            Rsu.Relay((5, 1)).At(DateTimeOffset.MinValue),
            Rsu.Relay(Protocol.Sequence.At(DateTimeOffset.UtcNow), (6, 1)).At(DateTimeOffset.UtcNow.AddDays(2)),
        });

        await StoredAsync(2);
        Assert.Equal(
            ["5 doubtful", "6 sequence"],
                (await Rsu.ListAsync("receptions")).Select(r => r.Show("source", "dating")).Order());
    }

    [SkippableFact]
    public async Task A_backlog_of_twelve_hours_under_aliases_is_stored_whole()
    {
        await (await SubscribeAsync()).DisposeAsync();
        (await Rsu.EnrolAsync(Enumerable.Range(1, 5000).Select(id => (uint)id))).Expect(200);
        (await Rsu.PublishAsync(new { decoder = "masked", filters = (object?)null })).Expect(201);
        using var radio = await Broker.ConnectAsync(1);
        for (var age = 1440u; age > 0; age--)
        {
            var sequence = Protocol.Sequence.At(DateTimeOffset.UtcNow.AddSeconds(-30 * age));
            await TestBroker.PublishAsync(radio, 1, Rsu.Relay(sequence, (age + 100, 2), (9, 1)));
        }

        await using var subscriber = await SubscribeAsync();

        await StoredAsync(1440);
        Assert.Equal(1440, (await Rsu.ListAsync("receptions?outcome=resolved&limit=1000")).Count);
    }
}
