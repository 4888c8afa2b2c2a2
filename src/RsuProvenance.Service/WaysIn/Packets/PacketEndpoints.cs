using System.Text.Json.Serialization;
using RsuProvenance.Service.Ingest;
using RsuProvenance.Service.Receptions;
using RsuProvenance.Service.Rsus;

namespace RsuProvenance.Service.Packets;

internal static class PacketEndpoints
{
    /// <summary>Vehicle 7 in segment 3, and then 4 and 9 in segment 2, at the examples' RSU.</summary>
    public const string Example = """{"from": 9, "packet": "AQMAAQAAAAcAAAAqiEEEAaACTgE="}""";

    /// <summary>What one entry of a batch is taken to weigh, until the batch has been read.</summary>
    private const int BytesPerEntry = 100;

    public static void MapPackets(this IEndpointRouteBuilder v1)
    {
        var packets = v1.MapGroup("/rsus/{rsu}/packets").WithTags("Packets").RequireAuthorization(Policies.Ingest)
            .Refuses(RefusalCode.UnknownRsu, RefusalCode.Overloaded)
            .WithMetadata(new SendsPackets(), new SkipsLookUp());
        packets.MapPost("/", SendPacket).WithTags(RouteNotes.MainJob)
            .WithSummary("Decode a packet and store its reception")
            .WithDescription("201 comes only after the commit. The same bytes from the same vehicle within 24 hours " +
                "give 200 and the first reception, so a sender may always retry.")
            .WithMetadata(new TakesBody(typeof(PacketRequest))).WithExample(Example)
            .Produces<ReceptionResponse>(StatusCodes.Status201Created).Produces<ReceptionResponse>()
            .Refuses(RefusalCode.MalformedPacket, RefusalCode.UnsupportedVersion, RefusalCode.WrongLength,
                RefusalCode.UnknownDictionary, RefusalCode.TooManyHops, RefusalCode.StalePacket,
                RefusalCode.UnknownVehicle, RefusalCode.Unstorable);
        packets.MapPost("/batch", SendPackets).WithSummary("Decode and store up to 10,000 packets")
            .WithDescription("Each entry gets the status that it would have had alone, in the same order. " +
                "One bad entry does not stop the others. Send again those that get 429.")
            .WithMetadata(new TakesBody(typeof(PacketRequest[]))).Produces<BatchEntry[]>()
            // Vehicle 7 leaps from segment 3 to 1, so that the examples that follow have a finding to show.
            .WithExample($$"""
                [{{Example}}, {"from": 4, "packet": "AQIAAQAAAAcAAAAqgEEAAQACSgE="},
                 {"from": 7, "packet": "AQEAAQAAAAcAAAArAAAAAAIAICA="},
                 {"from": 7, "packet": "AQEAAQAAAAcAAAAsAAAAAgABAAQ="}]
                """);
    }

    private static async Task<IResult> SendPacket(uint rsu, [AsParameters] PacketRoute route)
    {
        using var place = route.Admission.TryEnter(rsu, Admission.RequestWeight);
        if (place is null)
            return route.Overloaded(rsu);

        IncomingPacket packet;
        using (var body = await route.ReadBodyAsync(rsu, Limits.BodyBytes))
            packet = body.As<PacketRequest>().ToPacket(route.Clock.Now);
        return (await route.Ingest.ReceiveAsync(rsu, [packet], route.Context.RequestAborted))[0] switch
        {
            Stored stored => new Receipt(stored.Reception, isDuplicate: false),
            Duplicate duplicate => new Receipt(duplicate.First, isDuplicate: true),
            var refused => Problem.For(((Refused)refused).Refusal, route.Context.Response),
        };
    }

    private static async Task<IResult> SendPackets(uint rsu, [AsParameters] PacketRoute route)
    {
        var expected = (int)Math.Clamp((route.Context.Request.ContentLength ?? 100_000) / BytesPerEntry,
            Admission.RequestWeight, Limits.QueuedPacketsPerRsu / 2);
        using var place = route.Admission.TryEnter(rsu, expected);
        if (place is null)
            return route.Overloaded(rsu);

        IncomingPacket[] entries;
        using (var body = await route.ReadBodyAsync(rsu, Limits.ListBodyBytes))
        {
            var now = route.Clock.Now;
            entries = [.. body.AsList(Limits.Batch, "packets").EnumerateArray()
                .Select(json => PacketRequest.Read(json, now))];
        }

        using var rest = entries.Length > expected
            ? route.Admission.TryEnter(rsu, entries.Length - expected)
            : default(Admission.Place);
        if (rest is null)
            return route.Overloaded(rsu);

        var results = await route.Ingest.ReceiveAsync(rsu, entries, route.Context.RequestAborted);
        return TypedResults.Ok(Array.ConvertAll(results, BatchEntry.Of));
    }

    /// <summary>What both routes need.</summary>
    private readonly record struct PacketRoute(
        HttpContext Context, Admission Admission, RsuCache Rsus, IngestPipeline Ingest, RefusalLog Refusals,
        TimeProvider Clock)
    {
        /// <summary>Ingest's cache stands in for the usual check of the RSU, which would cost a query.</summary>
        public async ValueTask<RequestBody> ReadBodyAsync(uint rsu, int limit)
        {
            _ = Rsus.Peek(rsu) ?? await Rsus.RefreshAsync(rsu, []);
            return await RequestBody.ReadAsync(Context.Request, limit);
        }

        /// <summary>Not thrown, since a flood must be cheap to refuse.</summary>
        public IResult Overloaded(uint rsu)
        {
            Refusals.Note(rsu, Admission.Full);
            return Problem.For(Admission.Full, Context.Response);
        }
    }
}

/// <summary>Marks a route whose refusals go into the RSU's <see cref="RefusalLog"/>.</summary>
internal sealed record SendsPackets;

[Description("What became of one entry: an id and an outcome, or a code and a detail.")]
internal sealed record BatchEntry(int Status)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Id { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Outcome? Outcome { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Code { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Detail { get; init; }

    public static BatchEntry Of(IngestResult result) => result switch
    {
        Stored { Reception: var row } => new(201) { Id = row.Id, Outcome = row.Outcome },
        Duplicate { First: var row } => new(200) { Id = row.Id, Outcome = row.Outcome },
        Refused { Refusal: var (code, detail) } => new(code.Status) { Code = code.Name, Detail = detail },
        _ => throw new ArgumentOutOfRangeException(nameof(result)),
    };
}
