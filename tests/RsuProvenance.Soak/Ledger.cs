using System.Collections.Concurrent;

namespace RsuProvenance.Soak;

/// <summary>One packet, and every answer that it got. One sender at a time holds it.</summary>
internal sealed record LedgerEntry(uint Rsu, uint Sequence, Arrival Arrival)
{
    public int Sendings { get; set; }

    /// <summary>The reception that the first acknowledgement named.</summary>
    public string? Id { get; set; }
}

/// <summary>What was sent and what the service said, kept outside the service.</summary>
internal sealed class Ledger
{
    private readonly ConcurrentDictionary<uint, LedgerEntry> entries = new();
    private readonly ConcurrentDictionary<string, int> answers = new();
    private readonly ConcurrentQueue<string> complaints = new();
    private int storedUnawares;

    public IReadOnlyDictionary<uint, LedgerEntry> BySequence => entries;

    /// <summary>How many requests got each kind of answer.</summary>
    public IReadOnlyDictionary<string, int> Answers => answers;

    /// <summary>Answers that the contract does not allow.</summary>
    public IReadOnlyCollection<string> Complaints => complaints;

    /// <summary>
    /// Packets that were committed although their sender was not told, so that the retry met a duplicate.
    /// </summary>
    public int StoredUnawares => storedUnawares;

    public LedgerEntry Open(uint rsu, uint sequence, Arrival arrival) =>
        entries[sequence] = new LedgerEntry(rsu, sequence, arrival);

    public void Complain(string complaint) => complaints.Enqueue(complaint);

    /// <summary>Notes the answer to a request.</summary>
    /// <returns>The packets that must be sent again.</returns>
    public List<LedgerEntry> Record(IReadOnlyList<LedgerEntry> sent, Reply reply, bool wasBatch)
    {
        answers.AddOrUpdate(reply.Status == 0 ? "none" : $"{reply.Status}", 1, (_, count) => count + 1);
        if (reply is { Status: 429 or 503, HasRetryAfter: false })
            Complain($"A {reply.Status} came without Retry-After.");

        var unsettled = new List<LedgerEntry>();
        for (var index = 0; index < sent.Count; index++)
        {
            var own = wasBatch && reply is { Status: 200, Body: { } list }
                ? new Reply((int)list[index]!["status"]!, list[index])
                : reply;
            if (!Settle(sent[index], own))
                unsettled.Add(sent[index]);
        }
        return unsettled;
    }

    private bool Settle(LedgerEntry entry, Reply reply)
    {
        entry.Sendings++;
        if (reply.Status is 0 or 429 or 503)
            return false;

        if (reply.Status is 200 or 201)
            Acknowledge(entry, (string)reply.Body!["id"]!, asNew: reply.Status == 201);
        else
            Complain($"Packet {entry.Sequence} got {reply.Status}: {reply.Body?.ToJsonString()}");
        return true;
    }

    private void Acknowledge(LedgerEntry entry, string id, bool asNew)
    {
        if (entry.Id is not null && (asNew || id != entry.Id))
            Complain($"Packet {entry.Sequence} was acknowledged as {entry.Id}, and then again as new or as {id}.");
        if (entry.Id is null && !asNew)
            Interlocked.Increment(ref storedUnawares);
        entry.Id ??= id;
    }
}
