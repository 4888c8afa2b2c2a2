using RsuProvenance.Core.Files;

namespace RsuProvenance.Core.Traces;

/// <summary>
/// Recorded positions in NMEA 0183, GPX, CSV, SUMO floating car data or the USDOT ODE's JSON, plain or gzipped,
/// recognised by content. Fixes are streamed from the file each time that they are asked for.
/// </summary>
public sealed class Trace
{
    private readonly Func<FileText> open;
    private readonly TraceOptions options;
    private readonly TraceSummary summary;
    private readonly bool inTimeOrder;

    private Trace(Func<Stream> file, TraceOptions options)
    {
        (open, this.options) = (() => FileText.Open(file(), options.Charset), options);
        using var text = open();
        var warnings = new FileWarnings();
        var survey = Survey.Of(Read(text, new FixScreen(warnings)));
        if (survey.IsEmpty)
            throw ForeignFormat.Of(text)
                ?? new(string.Join('\n', ["The trace has no usable fix.", .. warnings.Messages]));
        inTimeOrder = survey.InTimeOrder;

        // One receiver logs in the order in which it moved, whatever its clock says.
        if (!survey.EachVehicleInTimeOrder && text.Syntax is not Syntax.Nmea)
        {
            survey = Survey.Of(FixesInTimeOrder());
            warnings.Note("The fixes are not in time order, so they were sorted.");
        }
        if (survey.MovesInMetres && text.Head.Contains(text.Syntax is Syntax.Xml ? "<fcd-export" : "vehicle_x"))
            throw SumoTrace.Cartesian();
        summary = survey.Summarise(warnings.Messages);
    }

    /// <summary>Reads the file through once, so that any refusal comes now and not in the middle of a replay.</summary>
    /// <exception cref="UnusableFileException">The file is no trace, is ambiguous, or has no usable fix.</exception>
    public static Trace Open(string path, TraceOptions options) => Open(() => OpenFile(path), options);

    internal static Trace Open(Func<Stream> open, TraceOptions options) => new(open, options);

    /// <summary>The usable fixes, in the order of the file.</summary>
    public IEnumerable<Fix> Fixes()
    {
        using var text = open();
        foreach (var fix in Read(text, new FixScreen(new FileWarnings())))
            yield return fix;
    }

    /// <summary>
    /// The usable fixes, earliest first. They are held in memory only if the file is in another order.
    /// </summary>
    public IEnumerable<Fix> FixesInTimeOrder() =>
        inTimeOrder ? Fixes() : FewEnoughToSort().OrderBy(fix => fix.Time.UtcTicks);

    public TraceSummary Summarise() => summary;

    private IEnumerable<Fix> Read(FileText text, FixScreen screen)
    {
        using var xml = text.Syntax is Syntax.Xml ? new XmlCursor(text) : null;
        var fixes = (text.Syntax, xml) switch
        {
            (Syntax.Nmea, _) => NmeaTrace.Read(text, screen),
            (Syntax.Json, _) => OdeTrace.Read(text, options, screen),
            (_, null) => TableTrace.Read(text, open, options, screen),
            (_, { Root: "gpx" }) => GpxTrace.Read(xml, options, screen),
            (_, { Root: "fcd-export" }) => SumoTrace.Read(xml, screen),
            (_, { Root: "kml" }) => throw new UnusableFileException(
                $"The file is KML, which is read only as a road. {ForeignFormat.Babel("kml")}"),
            _ => throw ForeignFormat.Of(text) ?? new(
                $"The file is XML with the root {Wording.Quote(xml.Root)}. A trace in XML is GPX, or the "
                + "floating car data that SUMO writes with --fcd-output and --fcd-output.geo."),
        };
        foreach (var fix in fixes)
            yield return fix;
    }

    private IEnumerable<Fix> FewEnoughToSort()
    {
        var ids = new Dictionary<string, string>();
        foreach (var (index, fix) in Fixes().Index())
        {
            if (index == FileLimits.MaxSortedFixes)
            {
                throw UnusableFileException.PastLimit(
                    $"The trace has more than {FileLimits.MaxSortedFixes:N0} fixes and is not in time order. "
                    + "Sort it by time.");
            }
            yield return ids.TryAdd(fix.Vehicle, fix.Vehicle) ? fix : fix with { Vehicle = ids[fix.Vehicle] };
        }
    }

    internal static FileStream OpenFile(string path)
    {
        var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        if (stream.CanSeek)
            return stream;
        stream.Dispose();
        throw new UnusableFileException(
            "A trace is read more than once, so it cannot come from a pipe. Save it to a file.");
    }
}
