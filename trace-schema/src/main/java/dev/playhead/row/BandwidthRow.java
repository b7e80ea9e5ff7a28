package dev.playhead.row;

/** A simulation's origin traffic in one step of time, in bytes per second. */
public record BandwidthRow(
    String policy,
    String parameters,
    String size,
    String scenario,
    long timeMicros,
    double mean,
    double peak)
    implements CellRow {}
