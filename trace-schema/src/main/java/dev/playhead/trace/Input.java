package dev.playhead.trace;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A file that was ingested. The digests let a later ingest know it again, also once it has grown or
 * been compressed.
 *
 * @param input the number by which events refer to it
 * @param headDigest of its first lines, 16 at most
 * @param digest of all its lines
 * @param shorterDigest of all but the last, which may have been only half written
 * @param marks digests of its first 1, 2, 4, ... lines, by which an older copy is known
 */
public record Input(
    int input,
    String file,
    String format,
    long lines,
    long rejects,
    @Nullable String problem,
    long headDigest,
    long digest,
    long shorterDigest,
    @Nullable String marks)
    implements Serializable {}
