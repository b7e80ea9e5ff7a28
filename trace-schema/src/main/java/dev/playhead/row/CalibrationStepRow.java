package dev.playhead.row;

/** The logged and the modelled misses in one step of time. */
public record CalibrationStepRow(
    String policy, long timeMicros, long requests, long loggedMisses, long modelMisses) {}
