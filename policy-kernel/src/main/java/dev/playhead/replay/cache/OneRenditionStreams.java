package dev.playhead.replay.cache;

import dev.playhead.policy.Blocks;
import dev.playhead.policy.Policy;
import dev.playhead.policy.StreamPolicy;
import dev.playhead.policy.stream.TitlePolicy;
import dev.playhead.replay.requests.Trace;
import it.unimi.dsi.fastutil.ints.IntArrays;

/** Keeps the promise of {@link StreamPolicy} that a stream stays on one video of the blocks. */
final class OneRenditionStreams implements StreamPolicy {

  private final StreamPolicy policy;
  private final Blocks blocks;

  /** By stream, its video plus one, or zero. */
  private int[] videos = new int[0];

  private OneRenditionStreams(StreamPolicy policy, Blocks blocks) {
    this.policy = policy;
    this.blocks = blocks;
  }

  /** The policy itself, unless the trace has switches that it would not expect. */
  static Policy around(Policy policy, Trace trace) {
    return policy instanceof StreamPolicy streams
            && !(policy instanceof TitlePolicy)
            && trace.hasSwitches()
        ? new OneRenditionStreams(streams, trace.blocks())
        : policy;
  }

  @Override
  public void onRequest(long timeMicros, int stream, int block) {
    if (stream >= videos.length) {
      videos = IntArrays.grow(videos, stream + 1);
    }
    int previous = videos[stream];
    videos[stream] = blocks.rendition(block) + 1;
    if (previous != 0 && previous != videos[stream]) {
      policy.onStreamEnd(stream);
    }
    policy.onRequest(timeMicros, stream, block);
  }

  @Override
  public void onStreamEnd(int stream) {
    videos[stream] = 0;
    policy.onStreamEnd(stream);
  }

  @Override
  public void onHit(int block) {
    policy.onHit(block);
  }

  @Override
  public void onMiss(int block) {
    policy.onMiss(block);
  }

  @Override
  public int evict(int incoming) {
    return policy.evict(incoming);
  }

  @Override
  public void onInsert(int block) {
    policy.onInsert(block);
  }
}
