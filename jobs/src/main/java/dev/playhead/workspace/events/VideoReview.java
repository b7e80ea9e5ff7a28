package dev.playhead.workspace.events;

import dev.playhead.log.Catalogue;
import dev.playhead.session.VideoLayout;
import dev.playhead.tasks.BroadcastValue;
import dev.playhead.tasks.Producer;
import dev.playhead.trace.Rules;
import dev.playhead.trace.VideoFacts;
import dev.playhead.workspace.Location;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;

/** The videos' states with the new events taken in, and the stored groups that those can change. */
record VideoReview(List<Location> states, Set<String> reopened) implements Serializable {
  static final VideoReview NONE = new VideoReview(List.of(), Set.of());

  static VideoReview of(
      JavaSparkContext spark,
      List<Producer<VideoState>> stored,
      List<Producer<EventRun>> added,
      int ranges,
      Rules rules,
      BroadcastValue<Catalogue> catalogue,
      Location folder) {
    List<Producer<VideoState>> parts =
        Stream.concat(stored.stream(), added.stream().map(VideoReview::profiles)).toList();
    List<VideoReview> reviews =
        StateFiles.gather(
            spark,
            parts,
            ranges,
            videos -> {
              Set<String> reopened = new HashSet<>();
              List<VideoState> states =
                  videos.stream()
                      .map(
                          videoRows ->
                              review(
                                  videoRows,
                                  catalogue.value().lookUp(videoRows.get(0).video()),
                                  rules,
                                  reopened))
                      .toList();
              return new VideoReview(List.of(StateFiles.write(folder, states)), reopened);
            });
    return new VideoReview(
        reviews.stream().flatMap(review -> review.states().stream()).toList(),
        reviews.stream().flatMap(review -> review.reopened().stream()).collect(Collectors.toSet()));
  }

  /** Runs come unit by unit, a chunk at a time. */
  private static Producer<VideoState> profiles(Producer<EventRun> runs) {
    return states -> {
      List<VideoState> open = new ArrayList<>(1);
      EventRun.events(runs)
          .produce(
              event -> {
                if (!open.isEmpty() && !open.get(0).video().equals(event.unit())) {
                  states.accept(open.remove(0));
                }
                if (open.isEmpty()) {
                  open.add(VideoState.empty(VideoFacts.unknown(event.unit())));
                }
                open.get(0).profile().accept(event);
              });
      open.forEach(states);
    };
  }

  /**
   * A visit changes if a new event comes before its end, or if one of its own means something else
   * now: the video has turned out longer, say, or a segment larger.
   */
  private static VideoState review(
      List<VideoState> parts, VideoFacts listed, Rules rules, Set<String> reopened) {
    VideoState state = VideoState.empty(listed);
    parts.forEach(state::add);
    long from = Long.MAX_VALUE;
    VideoLayout layout = null;
    for (VideoState part : parts) {
      if (part.shares().isEmpty()) {
        from = Math.min(from, part.profile().firstMicros());
      } else {
        layout = layout == null ? state.layout(rules) : layout;
        from = Math.min(from, layout.firstChangeMicros(part.layout(rules)));
      }
    }
    for (VideoState.Share share : state.shares()) {
      if (share.untilMicros() >= from) {
        reopened.add(share.group());
      }
    }
    return state;
  }
}
