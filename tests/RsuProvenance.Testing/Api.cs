using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace RsuProvenance.Testing;

/// <summary>
/// A client that knows nothing of the service's own types, as one written from the contract would not.
/// </summary>
public sealed class Api(Uri url, string? token)
{
    private static readonly HttpClient Http = new(new SocketsHttpHandler { UseProxy = false });

    public Task<Answer> GetAsync(string path) => SendAsync(HttpMethod.Get, path);

    /// <param name="body">
    /// An object to send as JSON, a string that already is JSON, or any <see cref="HttpContent"/>.
    /// </param>
    public Task<Answer> PostAsync(string path, object? body = null) => SendAsync(HttpMethod.Post, path, body);

    public Task<Answer> PutAsync(string path, object body) => SendAsync(HttpMethod.Put, path, body);

    public Task<Answer> DeleteAsync(string path) => SendAsync(HttpMethod.Delete, path);

    /// <summary>The items of a list, over all of its pages.</summary>
    public async Task<List<JsonNode>> ListAsync(string path)
    {
        var (items, cursor) = (new List<JsonNode>(), "");
        while (cursor is not null)
        {
            var page = (await GetAsync(path + cursor)).Expect(200);
            items.AddRange(page["items"]!.AsArray()!);
            cursor = page["next"] is { } next ? $"{(path.Contains('?') ? '&' : '?')}cursor={next}" : null;
        }

        return items;
    }

    public async Task<Answer> SendAsync(
        HttpMethod method, string path, object? body = null, params (string Name, string Value)[] headers)
    {
        using var response = await OpenAsync(method, path, body, headers);
        return new Answer((int)response.StatusCode, await response.Content.ReadAsByteArrayAsync(), response.Headers,
            response.Content.Headers);
    }

    /// <summary>Returns as soon as the headers have come, for an answer that streams.</summary>
    public async Task<HttpResponseMessage> OpenAsync(
        HttpMethod method, string path, object? body = null, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(method, new Uri(url, path));
        request.Headers.Authorization = token is null ? null : new AuthenticationHeaderValue("Bearer", token);
        foreach (var (name, value) in headers)
            request.Headers.TryAddWithoutValidation(name, value);
        request.Content = body switch
        {
            null or HttpContent => (HttpContent?)body,
            _ => new StringContent(body as string ?? JsonSerializer.Serialize(body, JsonSerializerOptions.Web),
                Encoding.UTF8, "application/json"),
        };
        return await Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
    }
}

public sealed record Answer(int Status, byte[] Bytes, HttpResponseHeaders Headers, HttpContentHeaders ContentHeaders)
{
    public string Text => Encoding.UTF8.GetString(Bytes);

    /// <summary>The JSON of an answer that must have this status.</summary>
    public JsonNode Expect(int status) => Status == status
        ? Bytes.Length == 0 ? new JsonObject() : JsonNode.Parse(Bytes)!
        : throw new InvalidOperationException($"Expected {status}, and got {Status}: {Text}");

    /// <summary>The detail of an answer that must be this refusal.</summary>
    public string ExpectRefusal(int status, string code) =>
        Expect(status) is var problem && (string?)problem["code"] == code
            && ContentHeaders.ContentType?.MediaType == "application/problem+json"
            ? problem["detail"]!.GetValue<string>()
            : throw new InvalidOperationException(
                $"Expected the problem {code}, and got {ContentHeaders.ContentType}: {Text}");
}
