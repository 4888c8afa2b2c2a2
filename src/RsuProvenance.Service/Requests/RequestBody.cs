using System.Buffers;
using System.Text.Json;

namespace RsuProvenance.Service.Requests;

/// <summary>A request's bytes, read whole under a limit into a pooled buffer.</summary>
internal sealed class RequestBody : IDisposable
{
    /// <summary>
    /// Parsing costs 12 bytes a token, so a body of nothing but tiny tokens is refused before it is parsed.
    /// </summary>
    private const int LeastBytesPerToken = 8;

    private readonly int limit;
    private byte[] buffer;
    private int length;
    private JsonDocument? document;

    private RequestBody(int limit, int expected) =>
        (this.limit, buffer) = (limit, ArrayPool<byte>.Shared.Rent(expected));

    /// <summary>Whether it opens as JSON does, whatever media type it was sent under.</summary>
    public bool LooksLikeJson => Text.Span.TrimStart(" \t\r\n"u8) is [(byte)'{' or (byte)'[', ..];

    private ReadOnlyMemory<byte> Text =>
        buffer.AsMemory(buffer.AsSpan(0, length).StartsWith("\uFEFF"u8) ? 3..length : ..length);

    public static async ValueTask<RequestBody> ReadAsync(HttpRequest request, int limit)
    {
        if (request.ContentLength > limit)
            throw TooLarge(limit);

        var body = new RequestBody(limit, (int)Math.Min((request.ContentLength ?? 4096) + 1, 256 * 1024));
        while (await request.Body.ReadAsync(body.Room(), request.HttpContext.RequestAborted) is > 0 and var read)
        {
            body.length += read;
            if (body.length > limit)
                throw TooLarge(limit);
        }

        return body;
    }

    public Stream AsStream() => new MemoryStream(buffer, 0, length, writable: false);

    /// <summary>Reads one object, and refuses it with all of its mistakes.</summary>
    public T As<T>() where T : class
    {
        var mistakes = new Mistakes();
        var request = Shape.Of(typeof(T)).Read(Parse(), "", mistakes);
        mistakes.ThrowIfAny();
        return (T)request!;
    }

    /// <summary>The entries of a JSON list, still unread. They last until this body is disposed.</summary>
    public JsonElement AsList(int most, string what)
    {
        var list = Parse();
        if (list.ValueKind is not JsonValueKind.Array)
            throw RefusalCode.InvalidRequest.Exception($"The request must be a JSON list of {what}.");
        if (list.GetArrayLength() > most)
            throw RefusalCode.TooLarge.Exception(
                $"The list has {list.GetArrayLength()} {what}. Send at most {most} at a time.");
        return list;
    }

    public void Dispose()
    {
        document?.Dispose();
        ArrayPool<byte>.Shared.Return(buffer);
        buffer = [];
    }

    private Memory<byte> Room()
    {
        if (length == buffer.Length)
        {
            var larger = ArrayPool<byte>.Shared.Rent(Math.Min(length * 2, limit + 1));
            buffer.CopyTo(larger, 0);
            ArrayPool<byte>.Shared.Return(buffer);
            buffer = larger;
        }

        return buffer.AsMemory(length);
    }

    private JsonElement Parse()
    {
        try
        {
            if (length > Limits.BodyBytes && length > limit / LeastBytesPerToken)
                CountTokens(limit / LeastBytesPerToken);
            document = JsonDocument.Parse(Text, new JsonDocumentOptions { MaxDepth = Limits.JsonDepth });
            return document.RootElement;
        }
        catch (JsonException error)
        {
            // The parser's own message can quote the body, which may hold keys.
            throw RefusalCode.InvalidRequest.Exception(length == 0
                ? "The request has no body. Send JSON."
                : $"The body must be JSON in UTF-8, nested at most {Limits.JsonDepth} deep. " +
                  $"It stops being so at line {error.LineNumber + 1}, byte {error.BytePositionInLine + 1}.");
        }
    }

    private void CountTokens(int most)
    {
        var reader = new Utf8JsonReader(Text.Span, new JsonReaderOptions { MaxDepth = Limits.JsonDepth });
        for (var tokens = 1; reader.Read(); tokens++)
        {
            if (tokens > most)
                throw RefusalCode.TooLarge.Exception(
                    $"The body has over {most} JSON names and values. Send less at a time.");
        }
    }

    private static RefusalException TooLarge(int limit) =>
        RefusalCode.TooLarge.Exception($"The body is over this route's limit of {limit} bytes. Send less at a time.");
}
