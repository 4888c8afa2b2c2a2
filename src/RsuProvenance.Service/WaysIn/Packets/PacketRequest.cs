using System.Buffers.Text;
using RsuProvenance.Service.Ingest;

namespace RsuProvenance.Service.Packets;

internal sealed record PacketRequest
{
    [Description("The last vehicle, as the RSU's radio heard it.")]
    public required uint From { get; init; }

    [Description("The packet's bytes, in base64.")]
    public required string Packet { get; init; }

    [Description("When the RSU heard it: any past time, or up to 60 seconds ahead. By default now. Under `compact`, " +
        "the packet's sequence number overrules a time that is over 30 seconds from it.")]
    public DateTime? ReceivedAt { get; init; }

    [Description("The radio's clock may be wrong. The packet's sequence number then dates it, if that is a time.")]
    public bool TimeIsDoubtful { get; init; }

    [Description("What travelled with the packet, in base64: up to 1,400 bytes. It is stored as sent.")]
    public string? Payload { get; init; }

    public static IncomingPacket Read(JsonElement json, DateTime now)
    {
        var mistakes = new Mistakes();
        return RequestBinder.Of(typeof(PacketRequest)).Read(json, "", mistakes) is PacketRequest request
            ? request.ToPacket(now)
            : IncomingPacket.Unreadable(mistakes.ToRefusal());
    }

    public IncomingPacket ToPacket(DateTime now) =>
        !Base64.IsValid(Packet) ? NotBase64(RefusalCode.MalformedPacket, "packet")
        : !Base64.IsValid(Payload) ? NotBase64(RefusalCode.InvalidRequest, "payload")
        : new(From, Convert.FromBase64String(Packet), Convert.FromBase64String(Payload ?? ""), ReceivedAt ?? now)
        {
            Now = now,
            TimeIsDoubtful = TimeIsDoubtful,
        };

    private IncomingPacket NotBase64(RefusalCode code, string field) => IncomingPacket.Unreadable(
        code.Because($"{field} is not base64. Use the standard alphabet, with padding."), From);
}
