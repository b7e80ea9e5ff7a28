package dev.playhead.replay.cache;

import dev.playhead.policy.Blocks;
import dev.playhead.policy.Policy;
import dev.playhead.policy.StreamPolicy;
import dev.playhead.policy.stream.TitlePolicy;
import dev.playhead.replay.requests.Trace;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;

/** Keeps the promise of {@link StreamPolicy} that a stream stays on one video of the blocks. */
final class OneRenditionStreams implements StreamPolicy {
  private static final int NONE = -1;

  private final StreamPolicy policy;
  private final Blocks blocks;
  private final Int2IntOpenHashMap videos = new Int2IntOpenHashMap();

  private OneRenditionStreams(StreamPolicy policy, Blocks blocks) {
    this.policy = policy;
    this.blocks = blocks;
    videos.defaultReturnValue(NONE);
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
    int video = blocks.video(block);
    int previous = videos.put(stream, video);
    if (previous != NONE && previous != video) {
      policy.onStreamEnd(stream);
    }
    policy.onRequest(timeMicros, stream, block);
  }

  @Override
  public void onStreamEnd(int stream) {
    videos.remove(stream);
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
