using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using RsuProvenance.Service.Audit;
using RsuProvenance.Service.Bits;
using RsuProvenance.Service.Charts;
using RsuProvenance.Service.Dictionaries;
using RsuProvenance.Service.Erasure;
using RsuProvenance.Service.Exports;
using RsuProvenance.Service.Feed;
using RsuProvenance.Service.Findings;
using RsuProvenance.Service.Fleets;
using RsuProvenance.Service.Ingest;
using RsuProvenance.Service.Journeys;
using RsuProvenance.Service.Mqtt;
using RsuProvenance.Service.OpenApi;
using RsuProvenance.Service.Packets;
using RsuProvenance.Service.Parameters;
using RsuProvenance.Service.Projections;
using RsuProvenance.Service.Receptions;
using RsuProvenance.Service.Retention;
using RsuProvenance.Service.Rsus;
using RsuProvenance.Service.Vehicles;
using RsuProvenance.Service.WebConsole;
using RsuProvenance.Service.Webhooks;
using Serilog;
using Serilog.Events;
using Serilog.Formatting.Compact;

namespace RsuProvenance.Service.Hosting;

/// <summary>The service's contents page: its parts and its routes.</summary>
internal static class Composition
{
    public static WebApplication Build(Settings settings)
    {
        // The empty builder reads no files from the working folder, so the service runs the same from anywhere.
        var builder = WebApplication.CreateEmptyBuilder(
            new() { ApplicationName = typeof(Composition).Assembly.GetName().Name });
        builder.WebHost.UseKestrelCore().UseUrls(settings.Urls).ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = null; // each route has its own limit
            kestrel.Limits.MinRequestBodyDataRate = new(Limits.SlowestBodyBytesPerSecond, TimeSpan.FromSeconds(10));
            kestrel.Limits.MaxConcurrentConnections = 10_000;
        });
        builder.WebHost.UseSockets(TuneSockets);
        AddParts(builder.Services.AddSingleton(settings), settings);

        var app = builder.Build();
        app.UseExceptionHandler(new ExceptionHandlerOptions { AllowStatusCode404Response = true });
        app.UseStatusCodePages(RefusalHandler.ExplainStatusAsync);
        app.Use((context, next) =>
        {
            context.Response.Headers.XContentTypeOptions = "nosniff";
            return next(context);
        });
        app.UseSwaggerPage();
        app.UseRouting().UseAuthentication().UseAuthorization();
        app.Use(RouteCheck.RunAsync);
        MapRoutes(app);
        return app;
    }

    /// <summary>
    /// A request stays on the pool thread that read it, and its answer leaves from the thread that wrote it. That is
    /// unsafe only where sockets complete off the pool, which .NET does not do unless told to. Each open connection
    /// keeps a buffer of 4 kB, which saves a read for each request.
    /// </summary>
    private static void TuneSockets(SocketTransportOptions sockets) =>
        (sockets.UnsafePreferInlineScheduling, sockets.WaitForDataBeforeAllocatingBuffer) = (true, false);

    private static void MapRoutes(WebApplication app)
    {
        var v1 = app.MapGroup("/v1");
        v1.AuditRoutes();
        v1.MapRsus();
        v1.MapHeartbeats();
        v1.MapFleets();
        v1.MapVehicles();
        v1.MapDictionaries();
        v1.MapPackets();
        v1.MapReceptions();
        v1.MapLocations();
        v1.MapPrivacy();
        v1.MapParameters();
        v1.MapBits();
        v1.MapFeed();
        v1.MapExports();
        v1.MapJourneys();
        v1.MapCharts();
        v1.MapFindings();
        v1.MapTokens();
        v1.MapErasures();
        v1.MapAudit();
        DiskWatch.Map(v1);
        app.MapHealth();
        app.MapMetrics();
        app.MapConsole();
        app.MapOpenApi().AllowAnonymous();
    }

    private static void AddParts(IServiceCollection services, Settings settings)
    {
        services.AddSerilog(
            log => ConfigureLog(log, Enum.Parse<LogEventLevel>(settings.LogLevel, ignoreCase: true)),
            preserveStaticLogger: true);
        services.AddRoutingCore().AddMetrics().AddApiDocument();
        services.ConfigureHttpJsonOptions(json => Json.Configure(json.SerializerOptions));
        services.AddExceptionHandler<RefusalHandler>().AddProblemDetails(problems =>
            problems.CustomizeProblemDetails = problem =>
            {
                // Clients act on our own code, and no log line has a trace id.
                problem.ProblemDetails.Type = null;
                problem.ProblemDetails.Extensions.Remove("traceId");
            });
        services.AddSingleton(TimeProvider.System).AddSingleton<BodyBudget>().AddMetricsExporter();

        services.AddSingleton<Database>().AddSingleton<Schema>().AddSingleton<KeyRing>()
            .AddScoped(parts => parts.GetRequiredService<Database>().Open());
        services.AddAccess(settings);
        services.AddSingleton<CachedOptimiser>().AddKeyedSingleton<CachedOptimiser>(CachedOptimiser.Open);
        services.AddSingleton<Publisher>().AddSingleton<DictionaryForms>().AddSingleton<DictionaryVersions>()
            .AddSingleton<DictionaryCache>().AddPeriodic<DictionaryRenewer>().AddSingleton<RosterCache>();
        services.AddSingleton<Admission>().AddSingleton<IngestPipeline>().AddSingleton<RsuCache>()
            .AddSingleton<Duplicates>().AddSingleton<RosterLayouts>().AddSingleton<SearchAllowance>()
            .AddSingleton<ReceptionWriter>().AddSingleton<ReceptionCommit>().AddSingleton<WriteProbe>()
            .AddSingleton<IngestMetrics>().AddPeriodic<RefusalLog>();
        services.AddPeriodic<SummaryProjection>();
        services.AddFindings();
        services.AddWebhooks(settings);
        services.AddSingleton<RetentionPolicy>().AddPeriodic<Upkeep>().AddPeriodic<Eraser>();
        services.AddPeriodic<DiskWatch>().AddSingleton<WarmUp>();
        services.AddPeriodic<AuditTrail>();
        services.AddSingleton<DryRun>().AddSingleton<OpenFeeds>().AddSingleton<Exporter>();
        if (settings.MqttUrl is not null)
            services.AddSingleton<MessageReceiver>().AddSingleton<SubscriptionHealth>().AddPeriodic<MqttSubscriber>();
    }

    private static void ConfigureLog(LoggerConfiguration log, LogEventLevel level) => log
        .MinimumLevel.Is(level)
        // Below this the framework logs whole addresses, where a careless client may have put a token.
        .MinimumLevel.Override("Microsoft", level > LogEventLevel.Warning ? level : LogEventLevel.Warning)
        // While this logs at any level, every request pays for a trace and a scope.
        .MinimumLevel.Override("Microsoft.AspNetCore.Hosting.Diagnostics", LevelAlias.Off)
        // A failure to start reaches the operator as a plain message.
        .MinimumLevel.Override("Microsoft.Extensions.Hosting", LogEventLevel.Fatal)
        .WriteTo.Console(new RenderedCompactJsonFormatter(), standardErrorFromLevel: LogEventLevel.Verbose);
}
