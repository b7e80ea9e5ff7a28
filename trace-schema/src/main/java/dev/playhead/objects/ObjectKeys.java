package dev.playhead.objects;

import dev.playhead.trace.Digests;
import dev.playhead.trace.Digits;
import dev.playhead.trace.HttpRequest;
import dev.playhead.trace.Stems;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Gives a URL its key: a digest of its host, path and query as they were logged, less the parts
 * that the proof merges. The URLs that differ only in their file's number are a <em>series</em>,
 * and share the upper half of their keys. For one thread.
 */
public final class ObjectKeys {
  /** A value of no more characters is no secret. */
  private static final int HARMLESS_LENGTH = 4;

  private static final long LOWER_HALF = 0xffff_ffffL;

  private final KeyProof proof;
  private final IntPredicate dropped;
  private final Map<String, String> aliases;
  private final Map<String, Integer> hostNumbers = new HashMap<>();
  private final CacheKey cacheKey;

  /** The keys of objects. A server's own {@code cacheKey} can only tell more of them apart. */
  public ObjectKeys(KeyProof proof, String cacheKey) {
    this(proof, place -> proof.parts().get(place).merges(), cacheKey);
  }

  /** Keys without the parts at some places in the proof. */
  ObjectKeys(KeyProof proof, IntPredicate dropped, String cacheKey) {
    this.proof = proof;
    this.dropped = dropped;
    this.cacheKey = new CacheKey(cacheKey);
    aliases = proof.aliases();
    proof.hosts().forEach(host -> hostNumbers.put(host, hostNumbers.size()));
  }

  public static int series(long key) {
    return (int) (key >>> 32);
  }

  /** The number of the file with this key, given another of its series. */
  public static long number(long key, long otherKey, long otherNumber) {
    return (((otherNumber + 1) & ~LOWER_HALF) | ((otherNumber + 1 + key - otherKey) & LOWER_HALF))
        - 1;
  }

  public Keyed of(String host, String url) {
    return new Keyed(host, Urls.target(url));
  }

  /**
   * A URL with its key. If it is a stem that {@link #standsForAll}, it serves all the stem's URLs.
   */
  public final class Keyed {
    /** The host, or the first of its aliases. */
    public final String host;

    /** The path and query without the merged tokens. */
    public final String bare;

    /**
     * Whether the file's number lies outside all tokens, and is still the file's number without
     * them.
     */
    public final boolean standsForAll;

    final int hostNumber;
    final UrlCut cut;
    private final long spelling;
    private final long urlNumber;
    private final long pathDigest;
    private final long digest;

    private Keyed(String logged, String target) {
      host = aliases.getOrDefault(logged, logged);
      hostNumber = hostNumbers.getOrDefault(logged, -1);
      cut = new UrlCut(target, proof.parts());
      bare = cut.with(token -> dropped.test(token.part()) ? null : cut.value(token));
      Stems.Place number = Stems.find(bare);
      urlNumber = number == null ? Stems.NO_NUMBER : Digits.value(bare, number.from(), number.to());
      standsForAll = keepsNumber(target, number);
      long bits =
          Spelling.ofHost(hostNumber)
              | (FileKinds.isSegment(FileKinds.endingOf(bare)) ? Spelling.SEGMENT : 0);
      // A folder that has gone must not make the key that of a shorter path.
      long places = 0;
      for (UrlCut.Found token : cut.found()) {
        if (dropped.test(token.part())) {
          bits ^= Spelling.ofToken(token.part(), cut.value(token));
          places +=
              proof.parts().get(token.part()).kind() == KeyProof.Kind.FOLDER
                  ? Digests.mix(1L + token.part())
                  : 0;
        }
      }
      spelling = bits;
      pathDigest =
          places
              + Digests.of(
                  number == null
                      ? bare
                      : bare.substring(0, number.from()) + '\0' + bare.substring(number.to()));
      digest =
          Digests.mix(pathDigest, Digests.mix(Digests.of(host), cacheKey.digest(logged, target)));
    }

    /** The key of the request, whose stem or URL this is. */
    public long key(HttpRequest request) {
      return key(digest, request);
    }

    /** The same, whatever the host. */
    long pathKey(HttpRequest request) {
      return key(pathDigest, request);
    }

    public long spelling() {
      return spelling;
    }

    /** The values that are taken to name the viewer, proved or not. */
    public String tokens() {
      StringJoiner tokens = new StringJoiner("/");
      for (UrlCut.Found token : cut.found()) {
        if (!part(token).selectsContent()) {
          tokens.add(cut.value(token));
        }
      }
      return tokens.toString();
    }

    /**
     * The URL from which titles are read. It has none of {@link #tokens}. What is named like a
     * token but selects the content has a name that says so, and a digest for a value that might be
     * secret.
     */
    public String readable() {
      return cut.with(token -> !part(token).selectsContent() ? null : shown(token));
    }

    /** The URL for patterns that expect its tokens, which here are the same for all viewers. */
    public String withStandIns() {
      return cut.with(
          token ->
              part(token).selectsContent()
                  ? shown(token)
                  : part(token).kind().isNamed()
                      ? null
                      : Objects.requireNonNullElse(part(token).standIn(), "0"));
    }

    private String shown(UrlCut.Found token) {
      String value = cut.value(token);
      boolean secret =
          part(token).kind().isNamed()
              || (token.from() < token.value() && Urls.isTokenName(part(token).name()));
      return secret && value.length() > HARMLESS_LENGTH ? Urls.digest(value) : value;
    }

    private KeyProof.Part part(UrlCut.Found token) {
      return proof.parts().get(token.part());
    }

    private long key(long ofSeries, HttpRequest request) {
      long number = 1 + (standsForAll ? request.number() : urlNumber);
      long mixed = number >>> 32 == 0 ? ofSeries : Digests.mix(ofSeries, number >>> 32);
      return (mixed & ~LOWER_HALF) | ((mixed + number) & LOWER_HALF);
    }

    private boolean keepsNumber(String target, Stems.@Nullable Place kept) {
      Stems.Place logged = Stems.find(target);
      if (logged == null || kept == null) {
        return logged == null && kept == null;
      }
      int from = logged.from();
      for (UrlCut.Found token : cut.found()) {
        if (token.from() < logged.to() && token.to() > logged.from()) {
          return false;
        }
        from -=
            token.to() <= logged.from() && dropped.test(token.part())
                ? token.to() - token.from() + 1
                : 0;
      }
      return from == kept.from();
    }
  }
}
