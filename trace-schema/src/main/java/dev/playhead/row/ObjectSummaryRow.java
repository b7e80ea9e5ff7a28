package dev.playhead.row;

/**
 * The requests and objects in all.
 *
 * @param sample the share of the objects that was analysed; all counts are scaled up from it
 * @param onceObjects the objects that were asked for once
 * @param zipfExponent by least squares, of the logarithm of an object's requests on that of its
 *     rank
 * @param zipfFit the share of the variance that this line explains, R²
 */
public record ObjectSummaryRow(
    double sample,
    long requests,
    long bytes,
    long objects,
    long objectBytes,
    long onceObjects,
    double zipfExponent,
    double zipfFit) {}
