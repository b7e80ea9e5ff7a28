package dev.playhead.replay.requests;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrays;

/**
 * Numbers the live streams, and ends each when the server could know: at its stop, or on time-out.
 */
final class LiveStreams {
  private final Batch batch;
  private final long timeoutMicros;
  private final Long2IntOpenHashMap streams = new Long2IntOpenHashMap();

  /** The streams that are not playing, longest idle first. */
  private final IntLinkedOpenHashSet idle = new IntLinkedOpenHashSet(1024);

  private final IntArrayList spare = new IntArrayList();
  private long[] keys = new long[64];
  private long[] deadlines = new long[64];
  private int[] playing = new int[64];
  private int numbered;
  private long nextTimeout = Long.MAX_VALUE;

  LiveStreams(Batch batch, long timeoutMicros) {
    this.batch = batch;
    this.timeoutMicros = timeoutMicros;
    streams.defaultReturnValue(-1);
  }

  static long key(int video, int session) {
    return (long) video << 32 | Integer.toUnsignedLong(session);
  }

  /** Marks a key as a client's, whose streams a {@link StreamFollower} finds. */
  static long ofClient(long key) {
    return key | Long.MIN_VALUE;
  }

  static boolean isClient(long key) {
    return key < 0;
  }

  /** A number for a stream that is followed elsewhere, until its {@link #announceEnd}. */
  int number(long key) {
    int stream = spare.isEmpty() ? numbered++ : spare.popInt();
    keys = LongArrays.grow(keys, numbered);
    deadlines = LongArrays.grow(deadlines, numbered);
    playing = IntArrays.grow(playing, numbered);

    batch.sessions = IntArrays.grow(batch.sessions, numbered);
    batch.sessions[stream] = (int) key;
    keys[stream] = key;

    return stream;
  }

  void announceEnd(int stream) {
    batch.endings.add(batch.size);
    batch.endings.add(stream);
  }

  /** Returns the stream of the session, which does not time out until its play has finished. */
  int startPlay(long key) {
    int stream = streams.get(key);
    if (stream < 0) {
      stream = number(key);
      streams.put(key, stream);
    } else {
      wake(stream);
    }
    playing[stream]++;
    return stream;
  }

  void finishPlay(int stream, long lastRequestMicros) {
    if (--playing[stream] == 0) {
      deadlines[stream] = lastRequestMicros + timeoutMicros;
      nextTimeout = Math.min(nextTimeout, deadlines[stream]);
      idle.add(stream);
    }
  }

  /** Ends the session's stream, unless it has timed out or is playing. */
  void stop(long key) {
    int stream = streams.get(key);
    if (stream >= 0 && playing[stream] == 0) {
      end(stream);
    }
  }

  /** A request after this time finds a stream timed out. */
  long nextTimeout() {
    return nextTimeout;
  }

  void expireBefore(long timeMicros) {
    while (nextTimeout < timeMicros) {
      end(idle.firstInt());
    }
  }

  /** Frees the numbers of the streams that ended in the batch, once it has been consumed. */
  void recycle() {
    for (int i = 1; i < batch.endings.size(); i += 2) {
      spare.add(batch.endings.getInt(i));
    }
  }

  private void end(int stream) {
    wake(stream);
    streams.remove(keys[stream]);
    announceEnd(stream);
  }

  private void wake(int stream) {
    idle.remove(stream);
    nextTimeout = idle.isEmpty() ? Long.MAX_VALUE : deadlines[idle.firstInt()];
  }
}
