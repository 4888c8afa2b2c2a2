using System.Runtime.InteropServices;
using RsuProvenance.Core.Files;
using RsuProvenance.Core.Roads;

namespace RsuProvenance.Service.Dictionaries;

/// <summary>
/// Reads a request for a dictionary: either JSON with a road or an area inside, or a road file with the rest in the
/// query string.
/// </summary>
internal static class RoadUpload
{
    public static readonly string[] FileTypes =
        ["application/geo+json", "application/gpx+xml", "application/vnd.google-earth.kml+xml", "text/csv",
            "application/octet-stream"];

    /// <param name="rsu">Where the RSU stands, which shows up swapped coordinates.</param>
    /// <returns>The road is null where the request gives an area.</returns>
    public static (T Request, Road? Road) Read<T>(HttpRequest http, RequestBody body, Func<T, Position?> rsu)
        where T : DictionaryRequest
    {
        var declaredFile =
            FileTypes.Any(type => http.ContentType?.StartsWith(type, StringComparison.OrdinalIgnoreCase) is true);
        var isFile = http.Query.Count > 0 || declaredFile || !(http.HasJsonContentType() || body.LooksLikeJson);
        var request = isFile ? Query<T>.Read(http.Query) : body.As<T>();
        if (request.Area is not null)
            return (request, null);
        try
        {
            var file = isFile
                ? body.AsStream()
                : new MemoryStream(JsonMarshal.GetRawUtf8Value(request.Road!.Value).ToArray());
            return (request, RoadReader.Read(file, request, rsu(request)));
        }
        catch (UnusableFileException unusable)
        {
            throw (unusable.TooLarge ? RefusalCode.TooLarge : RefusalCode.InvalidRoad).Exception(unusable.Message);
        }
    }
}
