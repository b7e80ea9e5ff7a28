package dev.playhead.row;

import org.jspecify.annotations.Nullable;

/**
 * Something that an ingest found or assumed. Programs go by its kind and its numbers, and the text
 * is made from those.
 *
 * @param severity {@code warning}, {@code note} or {@code detail}
 * @param subject such as a parameter, a host or a pattern; null for the whole log
 * @param count of what the kind counts, out of {@code outOf}
 * @param value a ratio, beside the {@code baseline} that it is compared with
 * @param remedy the flag or the server's setting that settles it
 */
public record FindingRow(
    String kind,
    String severity,
    @Nullable String subject,
    String text,
    @Nullable Long count,
    @Nullable Long outOf,
    double value,
    double baseline,
    @Nullable String remedy) {}
