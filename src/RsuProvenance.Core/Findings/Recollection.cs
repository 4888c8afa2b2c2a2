namespace RsuProvenance.Core.Findings;

/// <summary>Keeps what the detectors know of vehicles small and recent.</summary>
internal static class Recollection
{
    /// <summary>The most vehicles that a detector keeps notes on. It takes on others as it forgets these.</summary>
    public const int MostVehicles = 2_000;

    public static T Recall<T>(this Dictionary<uint, T> notes, uint vehicle) where T : class, new()
    {
        if (notes.TryGetValue(vehicle, out var note))
            return note;
        return notes.Count < MostVehicles ? notes[vehicle] = new T() : new T();
    }

    public static void Forget<T>(this Dictionary<uint, T> notes, Func<T, bool> isOld)
    {
        foreach (var (vehicle, note) in notes)
        {
            if (isOld(note))
                notes.Remove(vehicle);
        }
    }
}
