namespace RsuProvenance.Core.Decoding;

/// <summary>A hop that breaks the routing rule.</summary>
/// <param name="From">The vehicle that sent.</param>
/// <param name="To">The vehicle that heard it, or null for the RSU.</param>
public readonly record struct Violation(uint From, uint? To);
