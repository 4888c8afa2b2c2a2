using RsuProvenance.Core.Files;

namespace RsuProvenance.Core.Traces;

/// <summary>Reads NMEA 0183. All the sentences of one time of day make one fix, in whatever order they come.</summary>
internal static class NmeaTrace
{
    /// <summary>How many fixes may wait for the first date before the log is taken to have none.</summary>
    private const int MaxAwaitingDate = 10_000;

    /// <summary>What the sentences of one time of day say together.</summary>
    /// <param name="HasRmc">Whether it has an RMC sentence. The first valid one overrules the other kinds.</param>
    private readonly record struct Epoch(
        TimeSpan Time, long Line, DateTimeOffset? Day = null, Position? Position = null, bool HasRmc = false,
        bool HasVoid = false)
    {
        public bool Void => HasVoid && Position is null;

        public Epoch With(NmeaSentence sentence, bool isRmc) => this with
        {
            Day = Day ?? sentence.Day,
            Position = (isRmc, HasRmc) switch
            {
                (true, false) => sentence.Position,
                (false, true) => Position,
                _ => Position ?? sentence.Position,
            },
            HasRmc = HasRmc || isRmc,
            HasVoid = HasVoid || sentence.IsVoid,
        };
    }

    public static IEnumerable<Fix> Read(FileText text, FixScreen screen)
    {
        using var epochs = Epochs(text, screen.Warnings).GetEnumerator();
        var opening = new List<Epoch>();
        while (opening.Count < MaxAwaitingDate && opening is not [.., { Day: not null }] && epochs.MoveNext())
            opening.Add(epochs.Current);
        if (opening.Count == 0)
            yield break;

        var dated = opening[^1].Day is not null;
        var time = dated ? CountBack(opening) : DateTimeOffset.UnixEpoch + opening[0].Time;
        foreach (var epoch in opening.Concat(Rest(epochs)))
        {
            var next = dated && epoch.Day is { } day ? day + epoch.Time : TimeColumn.Nearest(time, epoch.Time);
            if (dated && epoch.Day is null && next < time)
            {
                // The log was joined to another here, so the date before says nothing about this fix.
                screen.Warnings.Count("Fixes whose date is not known skipped", epoch.Line);
                continue;
            }
            time = next;
            if (epoch.Position is not null && screen.Admit(Fix.Unnamed, time, epoch.Position, epoch.Line) is { } fix)
                yield return fix;
        }
    }

    /// <summary>The time of the first epoch, from the date of the last.</summary>
    private static DateTimeOffset CountBack(List<Epoch> opening) => Enumerable.Reverse(opening)
        .Aggregate(opening[^1].Day!.Value + opening[^1].Time, (later, each) => TimeColumn.Nearest(later, each.Time));

    private static IEnumerable<Epoch> Rest(IEnumerator<Epoch> epochs)
    {
        while (epochs.MoveNext())
            yield return epochs.Current;
    }

    private static IEnumerable<Epoch> Epochs(FileText text, FileWarnings warnings)
    {
        Epoch? current = null;
        foreach (var (sentence, isRmc, line) in Sentences(text, warnings))
        {
            if (sentence.Time is not { } time)
                continue;
            if (current is { } finished && finished.Time != time)
            {
                if (!finished.Void)
                    yield return finished;
                current = null;
            }
            current = (current ?? new Epoch(time, line)).With(sentence, isRmc);
        }
        if (current is { Void: false } last)
            yield return last;
    }

    private static IEnumerable<(NmeaSentence, bool IsRmc, long Line)> Sentences(FileText text, FileWarnings warnings)
    {
        // GLL and ZDA only repeat RMC, and some receivers send them before it declares a fix.
        var hasRmc = text.Head.Contains("RMC,", StringComparison.Ordinal);
        for (var line = 1L; text.ReadLine() is { } content; line++)
        {
            if (content.StartsWith('#'))
                continue;

            // Loggers put their own stamps before a sentence, and a lost line end puts two on one line.
            foreach (var part in content.Split('$').Skip(1))
            {
                if (hasRmc && part.Length > 5 && part.AsSpan(2, 3) is "GLL" or "ZDA")
                    continue;
                var sentence = NmeaSentence.Parse(part);
                if (sentence.Skipped is { } skipped)
                    warnings.Count(skipped, line);
                yield return (sentence, part is [_, _, 'R', 'M', 'C', ..], line);
            }
        }
    }
}
