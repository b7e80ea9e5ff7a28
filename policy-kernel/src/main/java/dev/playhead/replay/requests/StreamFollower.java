package dev.playhead.replay.requests;

import static java.util.Objects.requireNonNull;

import dev.playhead.flat.Chain;
import dev.playhead.trace.Micros;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Finds the stream of each logged request as a server could: from the client, the position, and the
 * requests before it.
 *
 * <p>A request continues the client's stream that stands just before it. Otherwise a client with
 * one stream has jumped, and one with several, such as a shared address, has a new viewer. A jump
 * that was really a second viewer shows when the first goes on, and the two are then followed
 * apart.
 */
public final class StreamFollower {
  /**
   * No request says that a viewer has left. A player that is silent for this long has, or has
   * paused and will count as new.
   */
  public static final long TIMEOUT_MICROS = 60 * Micros.PER_SECOND;

  /** Beyond these the longest silent stream ends early, which bounds memory and the search. */
  static final int MOST_STREAMS = 1 << 17;

  static final int MOST_OF_A_CLIENT = 64;

  private static final long NOWHERE = Long.MIN_VALUE;

  private final Numbering numbering;

  /** Each client's newest run. */
  private final Long2ObjectOpenHashMap<Run> clients = new Long2ObjectOpenHashMap<>();

  /** The longest silent first. */
  private final Chain<Run> runs = new Chain<>();

  /** Gives streams their numbers, and hears of their ends. */
  public interface Numbering {
    int start();

    void end(int stream);
  }

  private static final class Run extends Chain.Link<Run> {
    final long client;
    final int stream;
    @Nullable Run sibling;
    long rendition;
    long next;

    /** Where it would have gone on without its last jump. */
    long abandoned = NOWHERE;

    long lastMicros;

    Run(long client, int stream) {
      this.client = client;
      this.stream = stream;
    }
  }

  public StreamFollower(Numbering numbering) {
    this.numbering = numbering;
  }

  /**
   * Returns the stream of a request for that many blocks from the position on.
   *
   * @param client tells apart clients, titles, and the picture from the sound
   */
  public int follow(long timeMicros, long client, long rendition, long position, int blocks) {
    expireBefore(timeMicros);
    Run first = clients.get(client);
    Run run =
        first == null
            ? null
            : first.sibling == null ? alone(first, position) : inCrowd(first, rendition, position);
    if (run == null) {
      run = start(client);
    } else {
      runs.remove(run);
    }
    runs.addNewest(run);
    run.rendition = rendition;
    run.next = position + blocks;
    run.lastMicros = timeMicros;
    return run.stream;
  }

  /** Returns the stream of the latest request, which has that many more blocks. */
  int extend(int blocks) {
    Run run = requireNonNull(runs.newest());
    run.next += blocks;
    return run.stream;
  }

  void expireBefore(long timeMicros) {
    for (Run run = runs.oldest();
        run != null && timeMicros - run.lastMicros > TIMEOUT_MICROS;
        run = runs.oldest()) {
      end(run);
    }
  }

  private static @Nullable Run alone(Run run, long position) {
    if (position == run.next || position == run.next - 1) {
      return run;
    }
    boolean wasAnother = position == run.abandoned;
    run.abandoned = wasAnother ? NOWHERE : run.next;
    return wasAnother ? null : run;
  }

  /** Of those that fit equally well, the one that has waited longest is due first. */
  private static @Nullable Run inCrowd(Run first, long rendition, long position) {
    Run best = null;
    int bestFit = 0;
    for (Run run = first; run != null; run = run.sibling) {
      int fit = fit(run, rendition, position);
      if (fit > bestFit || (fit == bestFit && best != null && run.lastMicros < best.lastMicros)) {
        best = run;
        bestFit = fit;
      }
    }
    return best;
  }

  /**
   * The next block, best in the same rendition; or the last block again in another, as after an
   * aborted transfer.
   */
  private static int fit(Run run, long rendition, long position) {
    if (position == run.next) {
      return rendition == run.rendition ? 3 : 2;
    }
    return position == run.next - 1 && rendition != run.rendition ? 1 : 0;
  }

  private Run start(long client) {
    int count = 0;
    Run stalest = null;
    for (Run run = clients.get(client); run != null; run = run.sibling) {
      count++;
      stalest = stalest == null || run.lastMicros <= stalest.lastMicros ? run : stalest;
    }
    if (count == MOST_OF_A_CLIENT || runs.size() == MOST_STREAMS) {
      end(requireNonNull(count == MOST_OF_A_CLIENT ? stalest : runs.oldest()));
    }
    Run run = new Run(client, numbering.start());
    run.sibling = clients.put(client, run);
    return run;
  }

  private void end(Run run) {
    runs.remove(run);
    Run before = null;
    for (Run each = clients.get(run.client); !run.equals(each); each = each.sibling) {
      before = requireNonNull(each);
    }
    if (before != null) {
      before.sibling = run.sibling;
    } else if (run.sibling != null) {
      clients.put(run.client, run.sibling);
    } else {
      clients.remove(run.client);
    }
    numbering.end(run.stream);
  }
}
