package dev.playhead.media.audit;

import dev.playhead.trace.Digests;
import dev.playhead.trace.Micros;
import it.unimi.dsi.fastutil.io.BinIO;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What the visits show of one title. The evidence of other visits, or of other titles, adds up. */
@SuppressWarnings("EnumOrdinal") // Only the build that wrote it reads it.
final class TitleEvidence {
  private static final LowestRows ARRIVALS = new LowestRows(5, 40);
  private static final LowestRows PACES = new LowestRows(2, 24);
  private static final int MOST_PARTNERS = 64;
  private static final Link[] LINKS = Link.values();
  private static final int COUNTS = Count.values().length;
  private static final int RANGES = Range.values().length;

  /** The counts, and then each range's lowest and highest value. */
  private final long[] cells = new long[COUNTS + 2 * RANGES];

  private long[] arrivals = LowestRows.NONE;
  private long[] paces = LowestRows.NONE;
  private @Nullable TreeMap<Partner, Long> partners;

  /** What is counted. */
  enum Count {
    REQUESTS,
    VISITS,
    /** The visits that fetch it in step with another title. */
    VISITS_IN_STEP,
    /** The requests that follow another of their session, and those of them that go on from one. */
    STEPS,
    STEPS_IN_RUNS,
    /** The segments in runs of the picture, and their bytes. */
    SEGMENTS,
    BYTES,
    /** Changes of rendition at which the position goes on, and at which it does not. */
    SWITCHES,
    SWITCHES_WITH_JUMP,
    /** How often lone viewers were shown it. The counts from here on are of those. */
    SHOWINGS,
    /** From a clip or a small file straight to another. */
    HOPS,
    HOPS_INTO_THE_MIDDLE,
    /** As a clip that interrupts a film, that a film follows, or that has one on either side. */
    WITHIN_OTHERS,
    BEFORE_OTHERS,
    BESIDE_OTHERS,
    /** As a film that clips interrupt. */
    BREAKS,
    BREAKS_THAT_REPLACE
  }

  /**
   * What it keeps the lowest and the highest of. Up to the rendition, they are its tracks' fields.
   */
  enum Range {
    LAYOUT,
    KIND,
    STEP,
    SEGMENT_MICROS,
    LIVE,
    STATED,
    TIMED,
    RENDITION,
    /** The times of its requests. */
    SECONDS,
    /** The places that were fetched. */
    PLACE,
    /** As a clip: digests of the films that followed it, and the places at which they did. */
    HOST,
    END
  }

  /** How a title relates to another in a visit. */
  enum Link {
    /** The position goes on from one in the other, in either direction. */
    HANDS_OVER,
    ACCOMPANIES,
    /** The other comes straight after it, and has the same name but for a number. */
    PRECEDES
  }

  record Partner(String title, Link link) implements Comparable<Partner> {
    @Override
    public int compareTo(Partner other) {
      return link != other.link ? link.compareTo(other.link) : title.compareTo(other.title);
    }
  }

  /** A session's first request. */
  record Arrival(double seconds, double place, long rendition, long bytes) {}

  TitleEvidence() {
    for (int at = COUNTS; at < cells.length; at += 2) {
      cells[at] = Long.MAX_VALUE;
      cells[at + 1] = Long.MIN_VALUE;
    }
  }

  long get(Count what) {
    return cells[what.ordinal()];
  }

  long lowest(Range what) {
    return cells[COUNTS + 2 * what.ordinal()];
  }

  long highest(Range what) {
    return cells[COUNTS + 2 * what.ordinal() + 1];
  }

  boolean varies(Range what) {
    return lowest(what) < highest(what);
  }

  /** Whether any of its tracks has the flag. */
  boolean is(Range flag) {
    return highest(flag) > 0;
  }

  boolean is(Track.Kind kind) {
    return lowest(Range.KIND) == kind.ordinal();
  }

  double meanBytes() {
    return (double) get(Count.BYTES) / Math.max(1, get(Count.SEGMENTS));
  }

  /** A sample, in order of time. */
  List<Arrival> arrivals() {
    return ARRIVALS
        .rows(arrivals)
        .map(row -> new Arrival(row[1] / 1000.0, Double.longBitsToDouble(row[2]), row[3], row[4]))
        .sorted(Comparator.comparingDouble(Arrival::seconds))
        .toList();
  }

  /** A sample of the steady runs' seconds for a segment, ascending. */
  double[] paces() {
    return PACES.rows(paces).mapToDouble(row -> Micros.toSeconds(row[1])).sorted().toArray();
  }

  /** With the number of visits in which each is linked so. */
  Map<Partner, Long> partners() {
    return partners == null ? Map.of() : partners;
  }

  void add(Count what, long count) {
    cells[what.ordinal()] += count;
  }

  void note(Track track) {
    widen(Range.LAYOUT, track.layout());
    widen(Range.KIND, track.kind().ordinal());
    widen(Range.STEP, track.step());
    widen(Range.SEGMENT_MICROS, Micros.of(track.seconds()));
    widen(Range.LIVE, track.live() ? 1 : 0);
    widen(Range.STATED, track.stated() ? 1 : 0);
    widen(Range.TIMED, track.timed() ? 1 : 0);
    if (!track.audio()) {
      widen(Range.RENDITION, track.rendition());
    }
  }

  void cover(double fromSeconds, double toSeconds) {
    widen(Range.SECONDS, (long) fromSeconds);
    widen(Range.SECONDS, (long) toSeconds);
  }

  /** The sample takes whole hours, since viewers who come close together tell most. */
  void arrive(long client, Fetch first) {
    long key =
        Digests.mix((long) (first.seconds / 3600)) << 32
            | Digests.mix(client, first.session) >>> 32;
    long rendition = Digests.mix(first.title().hashCode(), first.track.rendition());
    arrivals =
        ARRIVALS.merge(
            arrivals,
            new long[] {
              key,
              Math.round(1000 * first.seconds),
              Double.doubleToLongBits(first.place),
              rendition,
              first.bytes
            });
  }

  void add(long client, Run run) {
    add(Count.SEGMENTS, run.fetches.size());
    add(Count.BYTES, Math.round(run.meanBytes() * run.fetches.size()));
    widen(Range.PLACE, (long) run.first().place);
    widen(Range.PLACE, (long) run.last().place);

    double pace = run.pace();
    if (pace > 0) {
      paces =
          PACES.merge(
              paces, new long[] {Digests.mix(client, (long) run.first().seconds), Micros.of(pace)});
    }
  }

  /** As a clip that ended at that place, it came before the film. */
  void precede(String film, double place) {
    widen(Range.HOST, film.hashCode());
    widen(Range.END, Math.round(place));
  }

  void link(Partner partner, long visits) {
    partners = partners == null ? new TreeMap<>() : partners;
    partners.merge(partner, visits, Long::sum);
    if (partners.size() > MOST_PARTNERS) {
      partners.pollLastEntry();
    }
  }

  void add(TitleEvidence other) {
    for (int at = 0; at < cells.length; at++) {
      cells[at] =
          at < COUNTS
              ? cells[at] + other.cells[at]
              : (at - COUNTS) % 2 == 0
                  ? Math.min(cells[at], other.cells[at])
                  : Math.max(cells[at], other.cells[at]);
    }
    arrivals = ARRIVALS.merge(arrivals, other.arrivals);
    paces = PACES.merge(paces, other.paces);
    other.partners().forEach(this::link);
  }

  void write(DataOutput out) throws IOException {
    for (long[] numbers : List.of(cells, arrivals, paces)) {
      out.writeInt(numbers.length);
      BinIO.storeLongs(numbers, out);
    }
    out.writeInt(partners().size());
    for (Map.Entry<Partner, Long> partner : partners().entrySet()) {
      out.writeUTF(partner.getKey().title());
      out.writeByte(partner.getKey().link().ordinal());
      out.writeLong(partner.getValue());
    }
  }

  static TitleEvidence read(DataInput in) throws IOException {
    TitleEvidence title = new TitleEvidence();
    System.arraycopy(numbers(in), 0, title.cells, 0, title.cells.length);
    title.arrivals = numbers(in);
    title.paces = numbers(in);
    for (int left = in.readInt(); left > 0; left--) {
      title.link(new Partner(in.readUTF(), LINKS[in.readByte()]), in.readLong());
    }
    return title;
  }

  private static long[] numbers(DataInput in) throws IOException {
    long[] numbers = new long[in.readInt()];
    BinIO.loadLongs(in, numbers);
    return numbers.length == 0 ? LowestRows.NONE : numbers;
  }

  private void widen(Range what, long value) {
    int at = COUNTS + 2 * what.ordinal();
    cells[at] = Math.min(cells[at], value);
    cells[at + 1] = Math.max(cells[at + 1], value);
  }
}
