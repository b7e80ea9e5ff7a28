package dev.playhead.replay.requests;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Groups a trace's tracks into titles. A group has the number of its first track, so no number
 * depends on what comes later.
 */
final class Titles {
  final int[] title;

  /** The title's next track, or -1. */
  final int[] next;

  /** The first track that has the same title and role. A session is one stream on all of those. */
  final int[] firstOfRole;

  final boolean[] accompanies;
  final double[] blockSeconds;
  final long[] timelineKeys;
  final long[] renditionKeys;

  private record Title(String video, boolean alone, String timeline) {}

  Titles(List<Track> tracks, double usualSeconds) {
    title = new int[tracks.size()];
    next = new int[tracks.size()];
    firstOfRole = new int[tracks.size()];
    accompanies = new boolean[tracks.size()];
    blockSeconds = new double[tracks.size()];
    timelineKeys = tracks.stream().mapToLong(Track::timelineKey).toArray();
    renditionKeys = tracks.stream().mapToLong(Track::renditionKey).toArray();
    Arrays.fill(next, -1);
    Map<Title, Integer> latest = new HashMap<>();
    for (int number = 0; number < tracks.size(); number++) {
      Track track = tracks.get(number);
      Track.Role role = track.role();
      Integer previous =
          latest.put(new Title(track.video(), role == Track.Role.ALONE, track.timeline()), number);
      title[number] = previous == null ? number : title[previous];
      if (previous != null) {
        next[previous] = number;
      }
      int first = title[number];
      while (tracks.get(first).role() != role) {
        first = next[first];
      }
      firstOfRole[number] = first;
      accompanies[number] = role == Track.Role.AUDIO;
      blockSeconds[number] =
          Double.isNaN(track.blockSeconds()) ? usualSeconds : track.blockSeconds();
    }
  }

  /** Whether any stream can move from one track to another. */
  boolean haveSwitches() {
    return IntStream.range(0, title.length).anyMatch(track -> firstOfRole[track] != track);
  }
}
