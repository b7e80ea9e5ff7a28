package dev.playhead.trace;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A title that the whole log reads otherwise than its layout of URLs does.
 *
 * @param name the title as its URLs have it
 * @param video the title that it is, or is part of
 * @param rendition whether it is one of several renditions of that title, whose URLs share no name
 * @param audio whether that rendition runs beside the picture
 * @param advertisement as in {@link Event}
 * @param segmentSeconds NaN where it is stated, or does not show
 * @param segmentStep as in {@link Event}, so 0 if it has no positions
 * @param failed the claim that did not hold, if that is why
 */
public record Correction(
    String name,
    String video,
    boolean rendition,
    boolean audio,
    @Nullable Boolean advertisement,
    boolean live,
    double segmentSeconds,
    long segmentStep,
    @Nullable String failed)
    implements Serializable {}
