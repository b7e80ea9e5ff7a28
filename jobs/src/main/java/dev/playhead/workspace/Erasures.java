package dev.playhead.workspace;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Serializable;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What {@code forget} has erased, so that no append brings it back.
 *
 * @param beforeMicros the lines that were logged before this
 * @param viewers by a digest of a viewer's hash, the time before which its lines go. That shows a
 *     hash only to someone who has it already.
 */
public record Erasures(long beforeMicros, Map<String, Long> viewers) implements Serializable {
  public static final Erasures NONE = new Erasures(0, Map.of());

  /** Those lines, and the lines of the viewers with these hashes up to {@code nowMicros}. */
  public static Erasures of(long beforeMicros, Collection<String> hashes, long nowMicros) {
    return new Erasures(
        beforeMicros,
        hashes.stream().distinct().collect(Collectors.toMap(Erasures::digest, hash -> nowMicros)));
  }

  public Erasures plus(Erasures later) {
    Map<String, Long> all = new TreeMap<>(viewers);
    later.viewers.forEach((viewer, until) -> all.merge(viewer, until, Math::max));
    long before = Math.max(beforeMicros, later.beforeMicros);
    all.values().removeIf(until -> until <= before);
    return new Erasures(before, all);
  }

  /** Tells which lines are erased. For one thread. */
  public final class Check {
    private static final int MOST_REMEMBERED = 1 << 16;

    private final UnaryOperator<String> hasher;
    private final long latestMicros =
        viewers.values().stream().mapToLong(until -> until).max().orElse(0);
    private final Map<String, Long> remembered = new HashMap<>();

    /** The hasher turns the ids that it is given into those of the tables. */
    public Check(UnaryOperator<String> hasher) {
      this.hasher = hasher;
    }

    public boolean covers(
        long loggedMicros, String viewer, @Nullable String address, @Nullable String session) {
      return (beforeMicros > 0 && loggedMicros < beforeMicros)
          || (loggedMicros < latestMicros
              && loggedMicros < Math.max(until(viewer), Math.max(until(address), until(session))));
    }

    private long until(@Nullable String id) {
      if (remembered.size() == MOST_REMEMBERED) {
        remembered.clear();
      }
      return id == null || id.isEmpty()
          ? Long.MIN_VALUE
          : remembered.computeIfAbsent(
              id, unused -> viewers.getOrDefault(digest(hasher.apply(id)), Long.MIN_VALUE));
    }
  }

  private static String digest(String hash) {
    return UUID.nameUUIDFromBytes(("erased " + hash).getBytes(UTF_8)).toString();
  }
}
