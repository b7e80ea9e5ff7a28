package dev.playhead.media.manifest;

import dev.playhead.media.manifest.RunPacker.PlacedRun;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Decides which manifests are one video, and what it is called. */
final class TitleNames {
  private TitleNames() {}

  /**
   * A video is named by its folder, and also by its manifest if it is at the top or not alone
   * there.
   */
  static List<Title> assign(List<Title> manifests) {
    List<List<Title>> videos = groupBySharedRendition(manifests);
    Map<String, Integer> videosIn = new HashMap<>();
    videos.forEach(
        video -> videosIn.merge(ManifestPaths.folder(video.get(0).name()), 1, Integer::sum));
    Map<String, List<Title>> byName = new LinkedHashMap<>();
    for (List<Title> video : videos) {
      String path = video.get(0).name();
      String folder = ManifestPaths.folder(path);
      boolean alone = !folder.isEmpty() && videosIn.getOrDefault(folder, 0) == 1;
      byName
          .computeIfAbsent(
              alone ? folder : ManifestPaths.withoutExtension(path), unused -> new ArrayList<>())
          .addAll(video);
    }
    return byName.entrySet().stream().map(video -> join(video.getKey(), video.getValue())).toList();
  }

  /** HLS and DASH may list the same files, and so may the master playlists for several devices. */
  private static List<List<Title>> groupBySharedRendition(List<Title> manifests) {
    int[] leaders = new int[manifests.size()];
    Map<Set<PlacedRun>, Integer> firstListings = new HashMap<>();
    for (int i = 0; i < leaders.length; i++) {
      leaders[i] = i;
      List<ListedRendition> renditions = manifests.get(i).renditions();
      // Different videos may have the same sound, such as silence.
      boolean hasPicture = renditions.stream().anyMatch(rendition -> !rendition.audio());
      for (ListedRendition rendition : renditions) {
        Integer other =
            hasPicture && rendition.audio() ? null : firstListings.putIfAbsent(rendition.runs(), i);
        if (other != null) {
          int ours = leader(leaders, i);
          int theirs = leader(leaders, other);
          leaders[Math.max(ours, theirs)] = Math.min(ours, theirs);
        }
      }
    }
    Map<Integer, List<Title>> groups = new LinkedHashMap<>();
    for (int i = 0; i < leaders.length; i++) {
      if (!manifests.get(i).renditions().isEmpty()) {
        groups
            .computeIfAbsent(leader(leaders, i), unused -> new ArrayList<>())
            .add(manifests.get(i));
      }
    }
    return List.copyOf(groups.values());
  }

  private static int leader(int[] leaders, int member) {
    int leader = member;
    while (leaders[leader] != leader) {
      leader = leaders[leader];
    }
    return leader;
  }

  private static Title join(String name, List<Title> manifests) {
    Map<Set<PlacedRun>, ListedRendition> renditions = new LinkedHashMap<>();
    Set<String> taken = new HashSet<>();
    for (Title manifest : manifests) {
      for (ListedRendition rendition : manifest.renditions()) {
        if (!renditions.containsKey(rendition.runs())) {
          String unique = rendition.name();
          for (int copy = 2; !taken.add(unique); copy++) {
            unique = rendition.name() + "#" + copy;
          }
          renditions.put(rendition.runs(), rendition.named(unique));
        }
      }
    }
    return new Title(name, manifests.get(0).seconds(), List.copyOf(renditions.values()));
  }
}
