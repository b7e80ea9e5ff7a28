package dev.playhead.simulate;

import dev.playhead.api.InputException;
import dev.playhead.replay.cache.Capacity;
import dev.playhead.replay.cache.Measures;
import dev.playhead.replay.requests.Span;
import dev.playhead.trace.Digests;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Units;
import dev.playhead.workspace.Totals;
import dev.playhead.workspace.traces.CacheAssignment;
import java.io.Serializable;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * How a log's requests are divided among caches. Each cache has a name, and one task for each
 * simulation.
 */
sealed interface Partitioning extends Serializable {
  /** {@code warmupSeconds} is NaN where the user set none. */
  static Partitioning parse(String text, double warmupSeconds) {
    if (text.equals("none") || text.equals("server")) {
      return text.equals("none") ? new Whole() : new ByServer();
    }
    if (text.matches("video:[1-9]\\d{0,4}")) {
      return new ByVideo(Integer.parseInt(text.substring("video:".length())));
    }
    if (text.matches("edges:[1-9]\\d{0,3}")) {
      return new ByViewer(Integer.parseInt(text.substring("edges:".length())));
    }
    if (text.matches("(title-)?hash:([1-9]\\d{0,3}|(?!\\d+$)[^+]+([+][^+]+)*)")) {
      return ByHash.parse(text);
    }
    double seconds = text.startsWith("time:") ? Units.seconds(text.substring("time:".length())) : 0;
    if (seconds < 1 || seconds > 1e9) {
      throw new InputException(
          "'"
              + text
              + "' is not a partitioning. Choose none, server, edges:N, hash:N, title-hash:N,"
              + " video:N (1 to 99999 shards) or time:DURATION, such as time:1d.");
    }
    return new ByTime(
        text,
        Micros.of(seconds),
        Micros.of(Double.isNaN(warmupSeconds) ? seconds / 4 : warmupSeconds));
  }

  String text();

  /** The system that a result describes. */
  String system();

  CacheAssignment assignment();

  /** How many caches there are, as far as that is known without the log. */
  default int leastCaches() {
    return 1;
  }

  default Capacity capacity(String cache, Capacity size) {
    return size;
  }

  default Measures measures(String cache, Measures measures) {
    return measures;
  }

  /** One cache for everything. */
  record Whole() implements Partitioning {
    @Override
    public String text() {
      return "none";
    }

    @Override
    public String system() {
      return "one cache";
    }

    @Override
    public CacheAssignment assignment() {
      return new CacheAssignment.OneCache();
    }
  }

  /** Requests that name no server share one further cache. */
  record ByServer() implements Partitioning, CacheAssignment {
    @Override
    public CacheAssignment assignment() {
      return this;
    }

    @Override
    public String text() {
      return "server";
    }

    @Override
    public String system() {
      return "a cache of this size at each server";
    }

    @Override
    public void assign(Span span, @Nullable String server, Consumer<String> caches) {
      caches.accept(server == null ? "" : server);
    }
  }

  /** The viewers are dealt to that many edges, whichever servers the log names. */
  record ByViewer(int edges) implements Partitioning, CacheAssignment {
    @Override
    public CacheAssignment assignment() {
      return this;
    }

    @Override
    public String text() {
      return "edges:" + edges;
    }

    @Override
    public String system() {
      return "a cache of this size at each of " + Units.formatCount(edges, "edge");
    }

    @Override
    public void assign(Span span, @Nullable String server, Consumer<String> caches) {
      // A play has the number of its session within the video, and a logged request its client.
      long viewer =
          span.kind() == Span.Kind.PLAY
              ? Digests.mix(span.video().hashCode(), span.session())
              : Digests.mix(
                  span.session() == Span.NO_CLIENT ? span.timing().startMicros() : span.session());
      caches.accept(Integer.toString(Math.floorMod(viewer, edges)));
    }
  }

  /** Edges divide the objects or the titles. A play has no objects, and goes by its title. */
  record ByHash(String text, HashRing ring, boolean byTitle)
      implements Partitioning, CacheAssignment {
    /** The text ends with a count of edges, or with their addresses joined by plus signs. */
    static ByHash parse(String text) {
      String edges = text.substring(text.indexOf(':') + 1);
      return new ByHash(
          text,
          new HashRing(
              edges.matches("\\d+")
                  ? Routes.namesOf(Integer.parseInt(edges))
                  : List.of(edges.split("[+]", -1))),
          text.startsWith("title-"));
    }

    @Override
    public CacheAssignment assignment() {
      return this;
    }

    @Override
    public String system() {
      return "a cache of this size at each of "
          + Units.formatCount(ring.servers.size(), "edge")
          + " that divide the "
          + (byTitle ? "titles" : "objects");
    }

    @Override
    public void assign(Span span, @Nullable String server, Consumer<String> caches) {
      if (byTitle || span.kind() == Span.Kind.PLAY) {
        caches.accept(ring.owner(span.video()));
        return;
      }
      // All ranges of a file have one URL.
      boolean ofFile =
          span.offset() != Span.NO_OFFSET || span.blocks() > 1 || span.kind() == Span.Kind.PIECE;
      caches.accept(
          ring.owner(
              Digests.mix(Digests.mix(span.track().hashCode()), ofFile ? 0 : span.position())));
    }
  }

  /** Videos go to shards by a digest of their ids. */
  record ByVideo(int shards) implements Partitioning, CacheAssignment {
    @Override
    public CacheAssignment assignment() {
      return this;
    }

    @Override
    public int leastCaches() {
      return shards;
    }

    @Override
    public int expectedCaches(Totals totals) {
      return shards;
    }

    @Override
    public String text() {
      return "video:" + shards;
    }

    @Override
    public String system() {
      return "one cache sharded " + shards + " ways by video";
    }

    @Override
    public void assign(Span span, @Nullable String server, Consumer<String> caches) {
      caches.accept(Integer.toString(Math.floorMod(Digests.of(span.video()), shards)));
    }

    @Override
    public Capacity capacity(String cache, Capacity size) {
      return size.shard(Integer.parseInt(cache), shards);
    }
  }

  /** Each window also replays the warm-up before it, and counts only its own requests. */
  record ByTime(String text, long windowMicros, long warmupMicros)
      implements Partitioning, CacheAssignment {
    @Override
    public CacheAssignment assignment() {
      return this;
    }

    @Override
    public int expectedCaches(Totals totals) {
      return (int) (totals.spanMicros() / windowMicros) + 1;
    }

    @Override
    public String system() {
      return "one cache, estimated from windows of "
          + Units.formatDuration(Micros.toSeconds(windowMicros))
          + " that each warm up for "
          + Units.formatDuration(Micros.toSeconds(warmupMicros));
    }

    @Override
    public void assign(Span span, @Nullable String server, Consumer<String> caches) {
      long last = (span.timing().endMicros() + warmupMicros) / windowMicros;
      for (long window = span.timing().startMicros() / windowMicros; window <= last; window++) {
        caches.accept(Long.toString(window));
      }
    }

    @Override
    public Measures measures(String cache, Measures measures) {
      long start = Long.parseLong(cache) * windowMicros;
      return new Measures(
          start,
          measures.splitMicros(),
          Math.min(measures.untilMicros(), start + windowMicros),
          measures.windowMicros(),
          measures.detailed());
    }
  }
}
