using System.Text;
using System.Xml;

namespace RsuProvenance.Core.Files;

/// <summary>Walks the elements of an XML file by their local names. DTDs and entities are never resolved.</summary>
internal sealed class XmlCursor : IDisposable
{
    private readonly FileText text;
    private readonly XmlTextReader reader;
    private readonly int blankLines;
    private readonly string[] path = new string[FileLimits.MaxDepth];

    /// <summary>Starts on the root element.</summary>
    public XmlCursor(FileText text)
    {
        this.text = text;
        while (text.Peek() >= 0 && char.IsWhiteSpace((char)text.Peek()))
            blankLines += text.Read() == '\n' ? 1 : 0;

        // Without namespaces, a prefix that an exporter forgot to declare does no harm.
        reader = new XmlTextReader(text, new FewNames())
        {
            Namespaces = false,
            DtdProcessing = DtdProcessing.Ignore,
            EntityHandling = EntityHandling.ExpandEntities,
            XmlResolver = null,
        };
        Root = Next() ? Name : "";
    }

    public string Root { get; }

    /// <summary>The text of the comment before the root element.</summary>
    public string Preamble { get; private set; } = "";

    public string Name { get; private set; } = "";

    public string Parent { get; private set; } = "";

    public int Depth { get; private set; }

    public int Line => reader.LineNumber + blankLines;

    public string? this[string attribute] => reader.GetAttribute(attribute);

    /// <summary>Moves to the start of the next element, at any depth.</summary>
    public bool Next()
    {
        while (Advance())
        {
            if (reader.NodeType == XmlNodeType.Comment && Name == "" && Preamble == "")
                Preamble = Parse(reader => reader.Value);
            if (reader.NodeType != XmlNodeType.Element)
                continue;
            Depth = reader.Depth;
            path[Depth] = Name = reader.Name[(reader.Name.IndexOf(':') + 1)..];
            Parent = Depth > 0 ? path[Depth - 1] : "";
            return true;
        }
        return false;
    }

    /// <summary>Reads to the end of the current element, and gives the text in it.</summary>
    public string ReadText()
    {
        if (reader.IsEmptyElement)
            return "";
        var content = new StringBuilder();
        while (Advance(newRecord: false) && reader.Depth > Depth)
        {
            if (reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA or XmlNodeType.Whitespace)
                content.Append(Parse(reader => reader.Value));
        }
        return content.ToString();
    }

    public void Dispose() => reader.Dispose();

    private bool Advance(bool newRecord = true)
    {
        if (newRecord)
            text.StartRecord();
        var moved = Parse(reader => reader.Read());
        return reader.Depth < FileLimits.MaxDepth ? moved : throw UnusableFileException.PastLimit(
            $"Line {Line}: the XML is nested more than {FileLimits.MaxDepth} deep.");
    }

    private T Parse<T>(Func<XmlReader, T> read)
    {
        try
        {
            return read(reader);
        }
        catch (XmlException error)
        {
            throw new UnusableFileException(
                "The XML is malformed or cut short, or uses an entity, which is never resolved: "
                + Wording.Printable(error.Message.Length > 200 ? error.Message[..200] + "…" : error.Message));
        }
    }

    /// <summary>The reader keeps every name that it has met.</summary>
    private sealed class FewNames : NameTable
    {
        private const int LongestName = 1_000;
        private int count;

        public override string Add(char[] key, int start, int len) =>
            Get(key, start, len) ?? (++count <= FileLimits.MaxXmlNames && len <= LongestName
                ? base.Add(key, start, len)
                : throw UnusableFileException.PastLimit(
                    $"The XML has more than {FileLimits.MaxXmlNames:N0} distinct names, "
                    + $"or one longer than {LongestName:N0}."));
    }
}
