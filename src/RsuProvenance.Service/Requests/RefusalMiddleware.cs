using RsuProvenance.Service.Diagnostics.Refusals;
using RsuProvenance.Service.Storage;

namespace RsuProvenance.Service.Requests;

/// <summary>Gives every request that fails, for whatever reason, a refusal that names the cause.</summary>
internal sealed partial class RefusalMiddleware(
    RequestDelegate next, Database database, RefusalLog refusals, ILogger<RefusalMiddleware> log)
{
    public async Task InvokeAsync(HttpContext context)
    {
        context.Response.Headers.XContentTypeOptions = "nosniff";
        Refusal? refusal;
        try
        {
            await next(context);
            NoteDenial(context);
            refusal = context.Response.HasStarted ? null : ExplainMissingRoute(context);
        }
        catch (Exception error) when (context.RequestAborted.IsCancellationRequested && error is not RefusalException)
        {
            return;
        }
        catch (Exception error)
        {
            refusal = Explain(error, context);
        }

        if (refusal is null)
            return;
        if (context.Response.HasStarted)
        {
            // A stream that stops early must not look complete.
            context.Abort();
            return;
        }

        await refusals.Note(context, refusal).ExecuteAsync(context);
    }

    /// <summary>A radio whose token is wrong is turned away before any handler, and its operator should see that.</summary>
    private void NoteDenial(HttpContext context)
    {
        if (context.Response.StatusCode is 401 or 403)
        {
            var code = context.Response.StatusCode is 401 ? RefusalCode.Unauthorized : RefusalCode.Forbidden;
            refusals.Note(context, code.Because($"{code.Meaning}."));
        }
    }

    private static Refusal? ExplainMissingRoute(HttpContext context) => context.Response.StatusCode switch
    {
        404 => RefusalCode.NotFound.Because("No route has this path. /swagger lists them all."),
        405 => RefusalCode.MethodNotAllowed.Because($"This route takes {context.Response.Headers.Allow}."),
        _ => null,
    };

    private Refusal Explain(Exception error, HttpContext context)
    {
        switch (error)
        {
            case RefusalException refused:
                return refused.Refusal;
            case BadHttpRequestException bad:
                return RefusalCode.InvalidRequest.Because($"The request could not be read: {bad.Message}");
            case var _ when database.NoteFailure(error):
                return Database.Unavailable;
            default:
                LogFault(error, context.GetEndpoint()?.DisplayName);
                return RefusalCode.InternalError.Because("The service met a fault of its own, and has logged it.");
        }
    }

    [LoggerMessage(LogLevel.Error, "Fault in {Route}")]
    private partial void LogFault(Exception error, string? route);
}
