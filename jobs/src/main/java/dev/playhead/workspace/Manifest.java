package dev.playhead.workspace;

import dev.playhead.log.ReadOptions;
import dev.playhead.trace.Rules;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a workspace was made from, and how.
 *
 * @param revision changes whenever the events do
 * @param synthetic says what generated the audience; null for real logs
 * @param keyId tells the key that hashed the viewers from others, without revealing it
 */
public record Manifest(
    int formatVersion,
    String revision,
    @Nullable String synthetic,
    long seed,
    List<String> inputs,
    Rules rules,
    @Nullable ReadOptions reading,
    String keyId,
    Totals totals,
    LineCounts lines,
    List<String> assumptions)
    implements Serializable {}
