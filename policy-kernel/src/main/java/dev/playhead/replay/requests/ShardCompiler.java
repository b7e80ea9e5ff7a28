package dev.playhead.replay.requests;

import static dev.playhead.replay.requests.SpanColumns.BLOCKS;
import static dev.playhead.replay.requests.SpanColumns.ENDS_STREAM;
import static dev.playhead.replay.requests.SpanColumns.FLAGS;
import static dev.playhead.replay.requests.SpanColumns.LAST_TIE;
import static dev.playhead.replay.requests.SpanColumns.NEXT_TIE;
import static dev.playhead.replay.requests.SpanColumns.PIECE;
import static dev.playhead.replay.requests.SpanColumns.POSITION;
import static dev.playhead.replay.requests.SpanColumns.SESSION;
import static dev.playhead.replay.requests.SpanColumns.STREAM;
import static dev.playhead.replay.requests.SpanColumns.TIE;
import static dev.playhead.replay.requests.SpanColumns.TIME;
import static dev.playhead.replay.requests.SpanColumns.TRACK;
import static dev.playhead.replay.requests.SpanColumns.has;

import dev.playhead.flat.PackedRows;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.function.Consumer;

/**
 * The first step of compiling a trace. It takes the spans of some titles in order of time, surveys
 * them, and passes them on for a {@link SliceWriter}.
 *
 * <p>Where a trace has only logged requests, it also does all that a replay would: each block gets
 * a row and a stream, and so does the end of each stream. Plays are passed on as they are.
 */
public final class ShardCompiler {
  /** Puts a stream's end before the requests of its time. Logged requests' ties are smaller. */
  private static final long BEFORE_REQUESTS = 1L << 40;

  private static final int SHARD_SHIFT = 40;

  private final int number;
  private final boolean hasPlays;
  private final Consumer<long[]> output;
  private final ShardSurvey survey = new ShardSurvey();
  private final long[] row = new long[SpanColumns.count(true)];
  private final long[] ending = new long[row.length];
  private long passed;

  /** A client is one stream through all tracks of a timeline. By track, the number of that. */
  private final IntArrayList timelineOf = new IntArrayList();

  private final Object2IntOpenHashMap<Timeline> timelines = new Object2IntOpenHashMap<>();
  private final StreamFollower follower;
  private final IntArrayList spareStreams = new IntArrayList();

  /** For each stream, the time and the ties of its latest request. */
  private final PackedRows.Builder latest = new PackedRows.Builder(NEXT_TIE + 1);

  private record Timeline(String video, Track.Role role, String rendition) {}

  /** {@code output} gets rows of {@link SpanColumns} in order, in arrays that are reused. */
  public ShardCompiler(int number, boolean hasPlays, Consumer<long[]> output) {
    this.number = number;
    this.hasPlays = hasPlays;
    this.output = output;
    follower =
        new StreamFollower(
            new StreamFollower.Numbering() {
              @Override
              public int start() {
                return spareStreams.isEmpty() ? latest.add(row) : spareStreams.popInt();
              }

              @Override
              public void end(int stream) {
                endStream(stream);
              }
            });
  }

  public void add(long[] span, Track track) {
    System.arraycopy(span, 0, row, 0, SpanColumns.count(hasPlays));
    int local = survey.add(row, track);
    row[TRACK] = local;
    if (hasPlays) {
      pass(row);
      return;
    }
    if (local == timelineOf.size()) {
      timelineOf.add(
          timelines.computeIfAbsent(
              new Timeline(track.video(), track.role(), track.timeline()),
              (Timeline unused) -> timelines.size()));
    }
    follower.expireBefore(row[TIME]);
    int blocks = (int) row[BLOCKS];
    row[STREAM] = follow(local, blocks);
    row[BLOCKS] = 1;
    for (int i = 0; i < blocks; i++) {
      pass(row);
      row[POSITION]++;
      row[FLAGS] = PIECE;
    }
  }

  /** Ends the streams that are still live. */
  public Shard finish() {
    row[TIME] += StreamFollower.TIMEOUT_MICROS + 1;
    follower.expireBefore(row[TIME]);
    return survey.finish(number, latest.size());
  }

  /** A timeline's requests without a client, such as robots', are one stream wherever they go. */
  private int follow(int track, int blocks) {
    boolean placed = row[SESSION] != Span.NO_CLIENT;
    int stream =
        has(row, PIECE)
            ? follower.extend(blocks)
            : follower.follow(
                row[TIME],
                LiveStreams.key(timelineOf.getInt(track), (int) row[SESSION]),
                track,
                placed ? row[POSITION] : 0,
                placed ? blocks : 0);
    for (int column = TIME; column <= NEXT_TIE; column++) {
      latest.set(stream, column, row[column]);
    }
    return stream;
  }

  /** A stream ends when it times out, or else just before the request that crowds it out. */
  private void endStream(int stream) {
    long timeout = latest.get(stream, TIME) + StreamFollower.TIMEOUT_MICROS + 1;
    System.arraycopy(row, 0, ending, 0, row.length);
    if (timeout <= row[TIME]) {
      ending[TIME] = timeout;
      ending[TIE] = latest.get(stream, TIE) - BEFORE_REQUESTS;
      ending[NEXT_TIE] = latest.get(stream, NEXT_TIE);
    }
    ending[FLAGS] = ENDS_STREAM;
    ending[STREAM] = stream;
    pass(ending);
    spareStreams.add(stream);
  }

  /** From here on the last tie keeps the shard's own order, whatever the rows are merged with. */
  private void pass(long[] next) {
    next[LAST_TIE] = ((long) number << SHARD_SHIFT) + passed++;
    output.accept(next);
  }
}
