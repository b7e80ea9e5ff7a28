package dev.playhead.replay.requests;

import static dev.playhead.replay.requests.SpanColumns.BLOCKS;
import static dev.playhead.replay.requests.SpanColumns.DURATION;
import static dev.playhead.replay.requests.SpanColumns.ENDS_STREAM;
import static dev.playhead.replay.requests.SpanColumns.FLAGS;
import static dev.playhead.replay.requests.SpanColumns.LEAD;
import static dev.playhead.replay.requests.SpanColumns.LOGGED_HIT;
import static dev.playhead.replay.requests.SpanColumns.LOGGED_MISS;
import static dev.playhead.replay.requests.SpanColumns.OPENS;
import static dev.playhead.replay.requests.SpanColumns.PACE;
import static dev.playhead.replay.requests.SpanColumns.PIECE;
import static dev.playhead.replay.requests.SpanColumns.POSITION;
import static dev.playhead.replay.requests.SpanColumns.SESSION;
import static dev.playhead.replay.requests.SpanColumns.STOP;
import static dev.playhead.replay.requests.SpanColumns.STREAM;
import static dev.playhead.replay.requests.SpanColumns.TIME;
import static dev.playhead.replay.requests.SpanColumns.TRACK;
import static dev.playhead.replay.requests.SpanColumns.has;

import dev.playhead.flat.PackedRows;
import java.util.function.Consumer;

/**
 * The second step of compiling a trace. It takes what all {@link ShardCompiler}s pass on for one
 * slice of time, in order, and gives it the trace's own numbers, in {@link Page}s.
 */
public final class SliceWriter {
  private final TraceIndex index;
  private final boolean hasPlays;
  private final Consumer<byte[]> pages;
  private final long[] cells = new long[Page.STOP + 1];
  private final PackedRows.Builder rows;
  private final PackedRows.Builder openings = new PackedRows.Builder(1);
  private final PackedRows.Builder endings = new PackedRows.Builder(2);

  public SliceWriter(TraceIndex index, boolean hasPlays, Consumer<byte[]> pages) {
    this.index = index;
    this.hasPlays = hasPlays;
    this.pages = pages;
    rows = new PackedRows.Builder((hasPlays ? Page.STOP : Page.FLAGS) + 1);
  }

  public void add(int shard, long[] row) {
    if (rows.size() == Batch.CAPACITY) {
      flush();
    }
    int stream = index.stream(shard, (int) row[STREAM]);
    if (has(row, ENDS_STREAM)) {
      // No cache learns of what times out after the last request.
      if (row[TIME] <= index.lastMicros()) {
        endings.add(rows.size(), stream);
      }
      return;
    }
    cells[Page.TIME] = row[TIME];
    cells[Page.BLOCK] = index.block(shard, (int) row[TRACK], row[POSITION]);
    cells[Page.SESSION] = row[SESSION];
    cells[Page.PIECE] = has(row, PIECE) ? 1 : 0;
    if (hasPlays) {
      cells[Page.FLAGS] = row[FLAGS];
      cells[Page.BLOCKS] = row[BLOCKS];
      cells[Page.LEAD] = row[LEAD];
      cells[Page.PACE] = row[PACE];
      cells[Page.DURATION] = row[DURATION];
      cells[Page.STOP] = row[STOP];
    } else {
      cells[Page.STREAM] = stream;
      cells[Page.FLAGS] = row[FLAGS] & (LOGGED_HIT | LOGGED_MISS);
      if (has(row, OPENS)) {
        openings.add(rows.size());
      }
    }
    rows.add(cells);
  }

  /** Writes what is left. */
  public void flush() {
    if (rows.size() + endings.size() > 0) {
      pages.accept(Page.write(rows, openings, endings));
    }
    rows.clear();
    openings.clear();
    endings.clear();
  }
}
