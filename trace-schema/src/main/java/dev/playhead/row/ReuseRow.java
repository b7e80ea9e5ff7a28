package dev.playhead.row;

/**
 * A step of the distribution of what lies between two requests for one object.
 *
 * @param metric {@code seconds}, {@code bytes} or {@code requests}; the last two count all other
 *     requests in between
 * @param value the largest in the step
 * @param requests the repeated requests in the step
 * @param share of all repeated requests, those with at most this value
 */
public record ReuseRow(String metric, double value, long requests, double share) {}
