using System.Buffers.Text;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace RsuProvenance.Benchmarks.Serving;

/// <summary>
/// Just enough HTTP to send requests that were written beforehand. The load shares its cores with the server, and
/// <see cref="HttpClient"/> would take as much of them as the server does.
/// </summary>
internal sealed class Connection : IDisposable
{
    private readonly Socket socket = new(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
    private byte[] buffer = new byte[4096];
    private int length;

    public Connection(int port) => socket.Connect(IPAddress.Loopback, port);

    /// <summary>The last answer, headers and all.</summary>
    public ReadOnlySpan<byte> Answer => buffer.AsSpan(0, length);

    public static byte[] Post(string path, string token, byte[] json) =>
    [
        .. Encoding.ASCII.GetBytes($"POST {path} HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer {token}\r\n" +
            $"Content-Type: application/json\r\nContent-Length: {json.Length}\r\n\r\n"),
        .. json,
    ];

    public Socket Socket => socket;

    /// <summary>The last answer's status.</summary>
    public int Status => Utf8Parser.TryParse(Answer[9..12], out int status, out _)
        ? status
        : throw new IOException("The answer is not HTTP.");

    /// <returns>The answer's status.</returns>
    public async ValueTask<int> SendAsync(byte[] request)
    {
        length = 0;
        await socket.SendAsync(request.AsMemory());
        while (!Take(await socket.ReceiveAsync(buffer.AsMemory(length))))
            continue;
        return Status;
    }

    /// <summary>Sends without waiting for the answer, which <see cref="Receive"/> then reads.</summary>
    public void Send(byte[] request)
    {
        length = 0;
        socket.Send(request);
    }

    /// <summary>Reads what has come, and says whether the answer is now whole.</summary>
    public bool Receive() => Take(socket.Receive(buffer.AsSpan(length)));

    public void Dispose() => socket.Dispose();

    private bool Take(int read)
    {
        length += read > 0 ? read : throw new IOException("The server hung up.");
        if (length == buffer.Length)
            Array.Resize(ref buffer, length * 4);
        return IsComplete();
    }

    private bool IsComplete()
    {
        var headers = Answer.IndexOf("\r\n\r\n"u8);
        if (headers < 0)
            return false;
        var stated = Answer[..headers].IndexOf("Content-Length: "u8);
        return stated >= 0 && Utf8Parser.TryParse(Answer[(stated + 16)..], out int size, out _)
            ? length >= headers + 4 + size
            : Answer.EndsWith("\r\n0\r\n\r\n"u8);
    }
}
