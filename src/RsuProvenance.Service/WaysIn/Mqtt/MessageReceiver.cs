using System.Collections.Concurrent;
using System.Globalization;
using RsuProvenance.Service.Ingest;
using RsuProvenance.Service.Packets;

namespace RsuProvenance.Service.Mqtt;

/// <summary>Hands some messages' packets to ingest, and returns once each is stored or refused for good.</summary>
internal sealed class MessageReceiver(
    IngestPipeline ingest, Admission admission, RefusalLog refusals, TimeProvider clock)
{
    private static readonly TimeSpan OverloadPause = TimeSpan.FromMilliseconds(250);

    /// <returns>The registered RSUs that sent them.</returns>
    public async Task<IEnumerable<uint>> ReceiveAsync(
        IEnumerable<(string Topic, byte[] Body)> messages, CancellationToken ct)
    {
        var senders = new ConcurrentBag<uint>();
        await Parallel.ForEachAsync(
            messages.GroupBy(message => RsuOf(message.Topic), message => message.Body),
            new ParallelOptions { MaxDegreeOfParallelism = Database.Writers, CancellationToken = ct },
            async (bodies, ct) =>
            {
                foreach (var entries in bodies.SelectMany(Read).Chunk(Limits.Batch))
                {
                    if (await StoreAsync(bodies.Key, entries, ct))
                        senders.Add(bodies.Key!.Value);
                }
            });
        return senders;
    }

    private static uint? RsuOf(string topic) => topic.Split('/') is ["rsu", var id, "packets"]
        && uint.TryParse(id, NumberStyles.None, CultureInfo.InvariantCulture, out var rsu)
        // Another spelling of the number could be another user's topic at the broker.
        && id is not ['0', _, ..] ? rsu : null;

    private static IncomingPacket[] Unreadable(RefusalCode code, string detail) =>
        [IncomingPacket.Unreadable(code.Because(detail))];

    /// <summary>No radio hears a refusal by MQTT, so a time that cannot be right is only doubted.</summary>
    private static IncomingPacket Read(JsonElement json, DateTime now) =>
        PacketRequest.Read(json, now) is var packet && packet.TimeIsImpossible
            ? packet with { TimeIsDoubtful = true }
            : packet;

    private IncomingPacket[] Read(byte[] body)
    {
        if (body.Length > Limits.MessageBytes)
            return Unreadable(RefusalCode.TooLarge, $"An MQTT message may have {Limits.MessageBytes} bytes.");
        try
        {
            using var document = JsonDocument.Parse(new MemoryStream(body), new() { MaxDepth = Limits.JsonDepth });
            var (json, now) = (document.RootElement, clock.Now);
            if (json.ValueKind is not JsonValueKind.Array)
                return [Read(json, now)];
            return json.GetArrayLength() <= Limits.Batch
                ? [.. json.EnumerateArray().Select(entry => Read(entry, now))]
                : Unreadable(RefusalCode.TooLarge, $"An MQTT message may list {Limits.Batch} packets.");
        }
        catch (JsonException)
        {
            return Unreadable(RefusalCode.InvalidRequest, "An MQTT message must be the JSON of a packet, or a list.");
        }
    }

    private async Task<bool> StoreAsync(uint? named, IncomingPacket[] entries, CancellationToken ct)
    {
        try
        {
            var rsu = named ?? throw RefusalCode.InvalidRequest.Exception("The topic must be rsu/{rsu}/packets.");
            while ((entries = await TryStoreAsync(rsu, entries, ct)).Length > 0)
                await Task.Delay(OverloadPause, ct);
            return true;
        }
        catch (RefusalException whole) when (whole.Refusal.Code.Status is < 500 and not 429)
        {
            foreach (var _ in entries)
                refusals.Note(named, whole.Refusal, isStranger: true);
            return false;
        }
    }

    /// <returns>Those that there was no room or no time for.</returns>
    private async Task<IncomingPacket[]> TryStoreAsync(uint rsu, IncomingPacket[] entries, CancellationToken ct)
    {
        using var place = admission.TryEnter(rsu, entries.Length);
        if (place is null)
            return entries;

        var results = await ingest.ReceiveAsync(rsu, entries, ct);
        return [.. entries.Where((_, i) => results[i] is Refused { Refusal.Code.Status: 429 or >= 500 })];
    }
}
