using Perfolizer.Horology;

namespace RsuProvenance.Benchmarks.Decoding;

/// <summary>
/// The time that this process has had a processor for, so that other work on the machine bends no ratio.
/// </summary>
internal sealed class ProcessorClock : IClock
{
    public string Title => "Processor time";

    public bool IsAvailable => true;

    public Frequency Frequency => new(TimeSpan.TicksPerSecond);

    public long GetTimestamp() => Environment.CpuUsage.TotalTime.Ticks;
}
