using System.IO.Compression;
using RsuProvenance.Core.Files;
using static RsuProvenance.Core.Tests.Files.Samples;

namespace RsuProvenance.Core.Tests.Files;

public class UnpackedFileTests
{
    private const int Limit = 1 << 20;

    /// <summary>Under ISO-2022-JP this is three bytes, and no character.</summary>
    private const string Escape = "\e(B";

    [Theory]
    [InlineData("plain")]
    [InlineData("gzip")]
    [InlineData("zip")]
    [InlineData("pipe")]
    public void The_limit_counts_bytes_and_not_characters(string form)
    {
        string Read(int bytes)
        {
            var content = "a" + string.Concat(Enumerable.Repeat(Escape, (bytes - 1) / Escape.Length));
            using var text = FileText.Open(form switch
            {
                "plain" => new MemoryStream(Utf8(content)),
                "gzip" => new MemoryStream(Gzip(content)),
                "zip" => new MemoryStream(Zip(("road.csv", content))),
                _ => Pipe(Gzip(content)),
            }, "iso-2022-jp", Limit);
            return text.ReadToEnd();
        }

        Assert.Equal("a", Read(Limit));
        Assert.Contains("more than 1 MiB", Refusal(() => Read(Limit + Escape.Length)));
    }

    [Fact]
    public void A_pipe_is_read_no_further_than_the_limit()
    {
        // Reading to its end would meet the damage.
        var endless = Gzip("", new string('a', Limit), 4);
        endless[^6] ^= 1;

        Assert.Contains("more than 1 MiB", Refusal(() => FileText.Open(Pipe(endless), null, Limit)));
    }

    [Theory]
    [InlineData("")]
    [InlineData("no,header\n1,2\n")]
    public void A_trace_that_is_refused_is_closed(string text)
    {
        List<Stream> opened = [];

        Refusal(() => Core.Traces.Trace.Open(Open, new()));

        Assert.NotEmpty(opened);
        Assert.DoesNotContain(opened, stream => stream.CanRead);

        Stream Open()
        {
            opened.Add(new MemoryStream(Utf8(text)));
            return opened[^1];
        }
    }

    private static GZipStream Pipe(byte[] gzip) => new(new MemoryStream(gzip), CompressionMode.Decompress);
}
