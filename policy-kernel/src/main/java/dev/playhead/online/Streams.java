package dev.playhead.online;

import dev.playhead.policy.StreamPolicy;
import dev.playhead.replay.requests.StreamFollower;
import dev.playhead.trace.Digests;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/** Tells a stream-aware policy of each request's stream, by the follower that simulations use. */
final class Streams implements StreamFollower.Numbering {
  private final StreamPolicy policy;
  private final StreamFollower follower = new StreamFollower(this);
  private final IntArrayList spare = new IntArrayList();
  private int numbered;
  private long nowMicros = Long.MIN_VALUE;

  Streams(StreamPolicy policy) {
    this.policy = policy;
  }

  void announce(Access access, Slots slots, int slot) {
    nowMicros = Math.max(nowMicros, access.timeMicros);
    long client = Digests.mix(Digests.of(access.client), slots.timelineKey(slot));
    policy.onRequest(
        nowMicros,
        follower.follow(nowMicros, client, slots.renditionKey(slot), access.position, 1),
        slot);
  }

  @Override
  public int start() {
    return spare.isEmpty() ? numbered++ : spare.popInt();
  }

  @Override
  public void end(int stream) {
    policy.onStreamEnd(stream);
    spare.add(stream);
  }
}
