namespace RsuProvenance.Core.Emulation;

public sealed record EmulatorOptions
{
    /// <summary>Decides keys, sending times, the choice of relays and the sites of faults.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>In metres.</summary>
    public double RadioRange { get; init; } = Layout.DefaultRadioRange;

    /// <summary>How many packets each vehicle starts in a second, on average.</summary>
    public double Rate { get; init; } = 1;

    /// <summary>Vehicles get ids from here upward, in the order in which they join.</summary>
    public uint FirstVehicle { get; init; } = 1;

    public IReadOnlyList<FaultKind> Faults { get; init; } = [];

    /// <summary>When the faults begin. They last to the end.</summary>
    public DateTimeOffset FaultsStart { get; init; }

    /// <summary>The n that the filters were tuned for, which <see cref="FaultKind.OutgrownRoster"/> exceeds.</summary>
    public int Nodes { get; init; }
}
