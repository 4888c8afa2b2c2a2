using System.Net;

namespace RsuProvenance.Cli.Client;

/// <summary>What the service said to one request.</summary>
internal sealed record Answer(HttpResponseMessage Response, byte[] Bytes)
{
    public HttpStatusCode Status => Response.StatusCode;

    /// <summary>Undefined where the answer held no JSON.</summary>
    public JsonElement Body { get; } = Parse(Bytes);

    public bool IsSuccess => Response.IsSuccessStatusCode;

    public TimeSpan? RetryAfter => Response.Headers.RetryAfter?.Delta;

    /// <summary>The stable code of a refusal. A proxy's own error page has none.</summary>
    public string? Code => Body.Text("code");

    public string Problem => Code is null
        ? $"HTTP {(int)Status} ({Status})"
        : $"{Body.Text("detail") ?? Body.Text("title")} [{(int)Status} {Code}]";

    public JsonElement OrThrow()
    {
        if (IsSuccess && (Status is HttpStatusCode.NoContent || Body.ValueKind is not JsonValueKind.Undefined))
            return Body;

        throw Status switch
        {
            HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden =>
                new CommandException(ExitCode.Refused, $"The service turned down the token in RSU_TOKEN: {Problem}"),
            _ when Code is not null => new CommandException(ExitCode.Refused, Problem),
            _ => new CommandException(
                ExitCode.Unreachable, $"The answer, {Problem}, is not one of this service's. Check the address."),
        };
    }

    private static JsonElement Parse(byte[] body)
    {
        try
        {
            return body is [] ? default : JsonElement.Parse(body);
        }
        catch (JsonException)
        {
            return default;
        }
    }
}
