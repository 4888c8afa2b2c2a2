using RsuProvenance.Service.Diagnostics.Bits;
using RsuProvenance.Service.Diagnostics.Exports;
using RsuProvenance.Service.Diagnostics.Feed;
using RsuProvenance.Service.Diagnostics.Findings;
using RsuProvenance.Service.Diagnostics.Queries;
using RsuProvenance.Service.Diagnostics.Refusals;
using RsuProvenance.Service.Startup;

namespace RsuProvenance.Service.Diagnostics;

/// <summary>The contents page of the diagnostics: their parts and their routes.</summary>
internal static class DiagnosticsComposition
{
    public static void AddDiagnostics(this IServiceCollection services)
    {
        services.AddSingleton<DryRun>().AddSingleton<Feeds>().AddSingleton<Exporter>().AddChore<RefusalLog>();
        services.AddFollower<Watcher>().AddSingleton<WatchedRoads>().AddScoped<Proposals>().AddChore<FindingMetrics>();
        services.AddMetricsExporter();
    }

    public static void MapDiagnostics(this IEndpointRouteBuilder v1)
    {
        v1.MapBits();
        v1.MapFeed();
        v1.MapExports();
        v1.MapQueries();
        v1.MapFindings();
    }
}
