namespace RsuProvenance.Benchmarks.Serving;

/// <summary>Prints figures, and ratios beside their targets.</summary>
internal sealed class Report(bool quick)
{
    /// <summary>A quick run only shows that the benchmarks work.</summary>
    public bool Quick => quick;

    public static void Heading(string text) => Console.WriteLine($"\n{text}");

    public static void Figure(string title, string value) => Console.WriteLine($"  {title,-52}{value}");

    public void Ratio(string title, double ratio, double? least = null, double? most = null, string note = "")
    {
        var target = least is null ? $"at most {most}" : $"at least {least}";
        Figure(title,
            $"{ratio:F2} times (target: {target}; {Verdict(!(ratio < least || ratio > most))}) {note}".TrimEnd());
    }

    public string Verdict(bool met) => quick ? "not judged in a quick run" : met ? "met" : "MISSED";

    public static double Percentile(IEnumerable<double> samples, double share) =>
        samples.Order().ToArray() is var sorted ? sorted[Math.Min(sorted.Length - 1, (int)(share * sorted.Length))] : 0;

    public static string Latencies(IReadOnlyCollection<double> milliseconds) =>
        $"median {Percentile(milliseconds, 0.5):F1} ms, 95% {Percentile(milliseconds, 0.95):F1} ms, 99% " +
        $"{Percentile(milliseconds, 0.99):F1} ms";
}
