using System.IO.Compression;

namespace RsuProvenance.Core.Files;

/// <summary>A zip of one file, or a KMZ: a main KML file, which may link to others in the archive.</summary>
internal sealed class Archive
{
    private static readonly Uri Root = new("zip://archive/");

    private readonly Dictionary<string, ZipArchiveEntry> unread = new(StringComparer.OrdinalIgnoreCase);
    private readonly Queue<ZipArchiveEntry> linked = [];
    private ZipArchiveEntry current;

    public Archive(Stream file, long limit)
    {
        using var reader = new BinaryReader(file);
        var bytes = file.Length <= FileLimits.MaxZipBytes
            ? reader.ReadBytes((int)file.Length)
            : throw UnusableFileException.Larger(FileLimits.MaxZipBytes);
        if (bytes.AsSpan().Count("PK\u0001\u0002"u8) > FileLimits.MaxZipEntries)
            throw UnusableFileException.PastLimit($"The archive holds more than {FileLimits.MaxZipEntries:N0} files.");
        var entries = Unzip(() => new ZipArchive(new MemoryStream(bytes)).Entries);
        if (entries.Any(entry => entry.FullName is "[Content_Types].xml" or "mimetype"))
            throw new UnusableFileException("The file is a workbook or an office document. Save it as CSV.");

        var files = entries
            .Where(entry => entry.Length > 0 && !entry.FullName.StartsWith("__MACOSX/", StringComparison.Ordinal))
            .ToList();
        var kml = files.FindAll(entry => entry.FullName.EndsWith(".kml", StringComparison.OrdinalIgnoreCase));
        current = MainOf(files, kml);
        if (kml.Union([current]).Sum(entry => (double)entry.Length) > limit)
            throw UnusableFileException.Larger(limit);
        foreach (var entry in kml.Where(entry => entry != current && !entry.IsEncrypted))
            unread[entry.FullName] = entry;
    }

    /// <summary>Notes a link from the current file. False if it leads to no unread KML file in the archive.</summary>
    public bool Follow(string link)
    {
        if (!Uri.TryCreate(Root, current.FullName, out var from)
            || !Uri.TryCreate(from, link.Trim().Replace('\\', '/'), out var to) || !Root.IsBaseOf(to)
            || !unread.Remove(Uri.UnescapeDataString(to.AbsolutePath).TrimStart('/'), out var entry))
            return false;
        linked.Enqueue(entry);
        return true;
    }

    /// <summary>The files that links lead to. Their sizes are checked, and none unpacks to more than that.</summary>
    public IEnumerable<FileText> Linked()
    {
        while (linked.TryDequeue(out current!))
            yield return new FileText(Open());
    }

    public Stream Open() => Unzip(current.Open);

    private static T Unzip<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error)
            when (error is InvalidDataException or IOException or ArgumentException or NotSupportedException)
        {
            throw UnusableFileException.Damaged();
        }
    }

    private static ZipArchiveEntry MainOf(List<ZipArchiveEntry> files, List<ZipArchiveEntry> kml)
    {
        List<ZipArchiveEntry>[] candidates =
        [
            files, kml, kml.FindAll(entry => entry.FullName.Equals("doc.kml", StringComparison.OrdinalIgnoreCase)),
            kml.FindAll(entry => !entry.FullName.Contains('/')),
        ];
        return Array.Find(candidates, entries => entries.Count == 1) is [{ IsEncrypted: false } main]
            ? main
            : throw new UnusableFileException(
                files.Exists(entry => entry.FullName.EndsWith(".shp", StringComparison.OrdinalIgnoreCase))
                    ? $"The archive holds a shapefile, which is not read. Unpack it. {ForeignFormat.Ogr}"
                    : "The archive does not hold exactly one readable file. Unpack it and give the one that you mean.");
    }
}
