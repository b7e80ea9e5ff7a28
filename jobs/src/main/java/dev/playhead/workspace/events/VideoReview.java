package dev.playhead.workspace.events;

import dev.playhead.log.Catalogue;
import dev.playhead.session.VideoLayout;
import dev.playhead.tasks.BroadcastValue;
import dev.playhead.tasks.Producer;
import dev.playhead.trace.Event;
import dev.playhead.trace.Rules;
import dev.playhead.trace.VideoFacts;
import dev.playhead.workspace.Location;
import java.io.Serializable;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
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
      List<Producer<Event>> added,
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
                          own ->
                              review(
                                  own,
                                  catalogue.value().lookUp(own.get(0).video()),
                                  rules,
                                  reopened))
                      .toList();
              return new VideoReview(List.of(StateFiles.write(folder, states)), reopened);
            });
    return new VideoReview(
        reviews.stream().flatMap(review -> review.states().stream()).toList(),
        reviews.stream().flatMap(review -> review.reopened().stream()).collect(Collectors.toSet()));
  }

  private static Producer<VideoState> profiles(Producer<Event> events) {
    return states -> {
      Map<String, VideoState> videos = new HashMap<>();
      events.produce(
          event ->
              videos
                  .computeIfAbsent(
                      event.video(), video -> VideoState.empty(VideoFacts.unknown(video)))
                  .profile()
                  .accept(event));
      videos.values().forEach(states);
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
