using System.Net;
using System.Net.Http.Headers;
using System.Net.Sockets;
using Microsoft.Data.Sqlite;

namespace RsuProvenance.Cli.Gateway;

/// <summary>
/// Sends the RSU's signed dictionary to the radio at an interval, as one datagram. While the service is away, it sends
/// the last one that it fetched.
/// </summary>
internal sealed class DictionaryBeacon(GatewayOptions options, ServiceClient client, Spool spool)
{
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(10);

    private readonly Notice fetching = new(options.Time), sending = new(options.Time);
    private byte[]? dictionary = spool.Dictionary;
    private EntityTagHeaderValue? tag;

    public async Task RunAsync(CancellationToken ct)
    {
        using var radio = new UdpClient(options.Radio!.AddressFamily) { EnableBroadcast = true };
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(options.DictionarySeconds));
        do
        {
            await FetchAsync(ct);
            try
            {
                if (dictionary is not null)
                    await radio.SendAsync(dictionary, options.Radio, ct);
            }
            catch (SocketException failure)
            {
                sending.Warn($"Cannot send the dictionary to the radio at {options.Radio}: {failure.Message}.");
            }
        }
        while (await timer.WaitForNextTickAsync(ct));
    }

    private async Task FetchAsync(CancellationToken ct)
    {
        var path = $"v1/rsus/{options.Rsu}/dictionaries/current{(options.FleetSigned ? "?signer=fleet" : "")}";
        using var request = new HttpRequestMessage(HttpMethod.Get, path);
        request.Headers.Accept.ParseAdd(Broadcast.MediaType);
        if (tag is not null)
            request.Headers.IfNoneMatch.Add(tag);
        try
        {
            var answer = await client.SendOnceAsync(request, Timeout, ct);
            if (answer.Status is HttpStatusCode.NotModified)
                return;
            if (!answer.IsSuccess || answer.Response.Content.Headers.ContentType?.MediaType != Broadcast.MediaType)
                throw new HttpRequestException(answer.Problem);

            spool.Dictionary = dictionary = answer.Bytes;
            tag = answer.Response.Headers.ETag;
        }
        catch (Exception failure)
            when (failure is HttpRequestException or OperationCanceledException or SqliteException)
        {
            ct.ThrowIfCancellationRequested();
            fetching.Warn($"Cannot refresh the dictionary for the radio: {failure.GetBaseException().Message}");
        }
    }
}
