package dev.playhead.workspace.traces;

import dev.playhead.replay.requests.Span;
import dev.playhead.replay.requests.Track;
import dev.playhead.table.RowScreen;
import dev.playhead.trace.Digests;
import dev.playhead.trace.Request;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Keeps a share of the objects, chosen by a hash, with all their requests. A file that is read in
 * ranges is one object, and so is each block of a play.
 *
 * @param slot which of the hash's ranges of that width is kept, from 0
 */
public record ObjectFilter(double share, long seed, int slot) implements RowScreen {
  public static final ObjectFilter ALL = new ObjectFilter(1, 0, 0);

  /** A logged request goes by its URL's key, so that no reading of the URL changes the sample. */
  boolean keeps(Request request, Track track) {
    if (share == 1) {
      return true;
    }
    Long object = request.object();
    boolean ranged = request.offset() != null || request.blocks() > 1 || request.piece() != null;
    return keeps(
        ranged ? key(track) : object != null ? object : Digests.mix(key(track), request.block()));
  }

  @Override
  public List<String> columns() {
    return List.of("object", "offset", "piece", "blocks");
  }

  /** Whether a row of {@code requests} may be kept. Only those of ranges need their track. */
  @Override
  public boolean mayPass(long[] row) {
    return row[0] == NULL || row[1] != NULL || row[2] != NULL || row[3] > 1 || keeps(row[0]);
  }

  /** What is left of a play. */
  Stream<Span> thin(Span play) {
    long track = share == 1 ? 0 : key(play.track());
    return share == 1
        ? Stream.of(play)
        : IntStream.range(0, play.blocks())
            .filter(index -> keeps(Digests.mix(track, play.position() + index)))
            .mapToObj(play::block);
  }

  long slotOf(long object) {
    return (long) ((Digests.mix(seed, object) >>> 11) * 0x1p-53 / share);
  }

  private boolean keeps(long object) {
    return slotOf(object) == slot;
  }

  private static long key(Track track) {
    return track.timelineKey() + track.renditionKey();
  }
}
