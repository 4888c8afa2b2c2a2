using System.Buffers.Binary;
using System.Security.Cryptography;
using RsuProvenance.Protocol;

namespace RsuProvenance.Core.Emulation;

/// <summary>The vehicles that have come onto the road: their ids, their keys and their places on the roster.</summary>
internal sealed class Fleet(SegmentDictionary dictionary, TimeProvider clock, EmulatorOptions options)
{
    // A vehicle that comes back within this time keeps its id. Forgetting the others keeps memory level.
    private static readonly TimeSpan Memory = TimeSpan.FromHours(1);

    private readonly Dictionary<string, Participant> enrolled = [];
    private readonly Dictionary<string, (uint Id, DateTimeOffset At)> departed = [];
    private readonly List<Participant> onRoad = [];
    private List<Enrolment> enrolments = [];
    private DateTimeOffset nextForgetting;
    private uint nextId = options.FirstVehicle;

    public SegmentDictionary Dictionary { get; set; } = dictionary;

    public IReadOnlyList<Participant> OnRoad => onRoad;

    /// <summary>How many ids have been given out.</summary>
    public long Count => nextId - options.FirstVehicle;

    public int Enrolled => enrolled.Count;

    public Participant Create(string name, uint? id = null)
    {
        var vehicle = id ?? nextId++;
        Span<byte> seed = stackalloc byte[8];
        BinaryPrimitives.WriteInt32BigEndian(seed, options.Seed);
        BinaryPrimitives.WriteUInt32BigEndian(seed[4..], vehicle);
        return new Participant(name, vehicle, SHA256.HashData(seed)[..16], Dictionary.Rsu, clock);
    }

    public void Move(Snapshot snapshot)
    {
        Expire(snapshot.Time);
        onRoad.Clear();
        foreach (var (name, position) in snapshot.Vehicles)
        {
            if (enrolled.TryGetValue(name, out var vehicle))
                Place(vehicle, position, snapshot.Time);
            else if (Dictionary.FindSegment(position) is not null)
                Place(Create(name, departed.Remove(name, out var gone) ? gone.Id : null), position, snapshot.Time);
        }
    }

    public void Place(Participant vehicle, Position position, DateTimeOffset time)
    {
        if (!vehicle.MoveTo(position, Dictionary))
            return;
        onRoad.Add(vehicle);
        KeepEnrolled(vehicle, time);
    }

    public void KeepEnrolled(Participant vehicle, DateTimeOffset time)
    {
        if (!Lease.IsDue(vehicle.ExpiresAt, time))
            return;
        vehicle.ExpiresAt = Lease.From(time);
        enrolled[vehicle.Name] = vehicle;
        enrolments.Add(new Enrolment(vehicle.Id, vehicle.EnrolledKey, vehicle.ExpiresAt));
    }

    /// <summary>The enrolments since the last call. A clone's is its original's.</summary>
    public IReadOnlyList<Enrolment> TakeEnrolments()
    {
        (var taken, enrolments) = (enrolments, []);
        return [.. taken.DistinctBy(enrolment => enrolment.Id)];
    }

    public IReadOnlyList<Enrolment> EndLeases(DateTimeOffset time) =>
    [
        .. enrolled.Values.Where(vehicle => vehicle.ExpiresAt > time).DistinctBy(vehicle => vehicle.Id)
            .Select(vehicle => new Enrolment(vehicle.Id, vehicle.EnrolledKey, time)),
    ];

    private void Expire(DateTimeOffset time)
    {
        foreach (var (name, vehicle) in enrolled)
        {
            if (vehicle.ExpiresAt <= time && enrolled.Remove(name))
                departed[name] = (vehicle.Id, time);
        }

        if (time < nextForgetting)
            return;
        nextForgetting = time.AddMinutes(1);
        foreach (var (name, (_, at)) in departed)
        {
            if (time - at > Memory)
                departed.Remove(name);
        }
    }
}
