using RsuProvenance.Fuzz;
using SharpFuzz;

Dictionary<string, Func<IFuzzTarget>> targets = new()
{
    ["packet"] = () => new PacketTarget(),
    ["broadcast"] = () => new BroadcastTarget(),
    ["nmea"] = () => new NmeaTarget(),
};

switch (args)
{
    case ["seed", var name, var folder] when targets.TryGetValue(name, out var make):
        foreach (var (index, seed) in make().Seeds().Index())
            File.WriteAllBytes(Path.Combine(folder, $"{index}"), seed);
        return 0;

    case ["replay", var name, var file] when targets.TryGetValue(name, out var make):
        make().Run(File.ReadAllBytes(file));
        return 0;

    case ["fuzz", var name] when targets.TryGetValue(name, out var make):
        // Instrumented code may only run once the fuzzer has set up its coverage map.
        var target = new Lazy<IFuzzTarget>(make);
        Fuzzer.OutOfProcess.Run((Stream stream) =>
        {
            using var input = new MemoryStream();
            stream.CopyTo(input);
            target.Value.Run(input.ToArray());
        });
        return 0;

    default:
        Console.Error.WriteLine("Usage: seed TARGET FOLDER | replay TARGET FILE | fuzz TARGET");
        Console.Error.WriteLine($"Targets: {string.Join(", ", targets.Keys)}. fuzz.sh runs them under afl-fuzz.");
        return 2;
}
