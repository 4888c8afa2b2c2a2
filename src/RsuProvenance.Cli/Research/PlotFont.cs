using System.Diagnostics.CodeAnalysis;
using ScottPlot;
using SkiaSharp;

namespace RsuProvenance.Cli.Research;

/// <summary>Finds a font for plots. Left to itself, Skia draws them without any text when it has none.</summary>
internal static class PlotFont
{
    private static readonly string[] Preferred =
        ["DejaVu Sans", "Noto Sans", "Liberation Sans", "Segoe UI", "Helvetica", "Arial"];

    public static bool TryChoose([NotNullWhen(false)] out string? obstacle)
    {
        try
        {
            var installed = SKFontManager.Default.FontFamilies.Where(family => family.Length > 0).Order().ToList();
            if (Preferred.Intersect(installed).Concat(installed).FirstOrDefault() is not { } font)
            {
                obstacle = "This machine has no fonts. Install one, such as Debian's fonts-dejavu-core, and run again.";
                return false;
            }

            Fonts.Default = font;
            obstacle = null;
            return true;
        }
        catch (Exception failure) when (failure.GetBaseException() is DllNotFoundException)
        {
            obstacle = "SkiaSharp, which draws the plots, has no native library that loads on this machine.";
            return false;
        }
    }
}
