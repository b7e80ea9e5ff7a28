package dev.playhead.workspace.events;

import dev.playhead.log.Catalogue;
import dev.playhead.tasks.BroadcastValue;
import dev.playhead.trace.Rules;
import dev.playhead.workspace.Location;
import java.io.IOException;
import java.io.Serializable;
import java.util.Optional;
import java.util.Set;

/**
 * What the tasks that store events need to know.
 *
 * @param index the folder of the new {@link AppendIndex}
 * @param states of all videos in an append, and of the large ones otherwise, with the new events
 *     taken in
 * @param reopened the groups whose visits are worked out again
 * @param lastMicros the time of the last event to be stored
 */
record StorePlan(
    Location staging,
    Location index,
    Rules rules,
    BroadcastValue<Catalogue> catalogue,
    VideoShards shards,
    StateFiles states,
    Set<String> reopened,
    long lastMicros)
    implements Serializable {
  /** The video's state, with only the shares that stay. */
  Optional<VideoState> state(String video) throws IOException {
    return states.find(video).map(state -> state.without(reopened));
  }
}
