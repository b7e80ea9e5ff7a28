package dev.playhead.workspace.events;

import dev.playhead.session.VideoLayout;
import dev.playhead.session.VideoProfile;
import dev.playhead.trace.Rules;
import dev.playhead.trace.VideoFacts;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.roaringbitmap.RoaringBitmap;

/**
 * What an append must know of a video without reading its rows. States of parts add up.
 *
 * @param listed what the user's catalogue said of it
 */
record VideoState(VideoFacts listed, VideoProfile profile, List<Share> shares)
    implements Serializable {
  /**
   * The video's visits in one {@link FileGroup}.
   *
   * @param untilMicros later events change none of them
   * @param sessions the numbers of their sessions
   */
  record Share(String group, long untilMicros, VideoDemand demand, RoaringBitmap sessions)
      implements Serializable {}

  static VideoState empty(VideoFacts listed) {
    return new VideoState(listed, new VideoProfile(), new ArrayList<>());
  }

  String video() {
    return listed.video();
  }

  VideoLayout layout(Rules rules) {
    return profile.layout(listed, rules);
  }

  void add(VideoState other) {
    profile.add(other.profile);
    shares.addAll(other.shares);
  }

  VideoState without(Set<String> groups) {
    return new VideoState(
        listed,
        profile,
        shares.stream()
            .filter(share -> !groups.contains(share.group()))
            .collect(Collectors.toCollection(ArrayList::new)));
  }

  /**
   * The session numbers that no share holds, ascending. Sessions are numbered in order of their
   * start, and all that stay started before any that changed. So those worked out again get their
   * old numbers back up to the first change, and the right new ones from there.
   */
  PrimitiveIterator.OfInt freeNumbers() {
    RoaringBitmap taken = new RoaringBitmap();
    shares.forEach(share -> taken.or(share.sessions()));
    return IntStream.iterate(1, number -> number + 1)
        .filter(number -> !taken.contains(number))
        .iterator();
  }
}
