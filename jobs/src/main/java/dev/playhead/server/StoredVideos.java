package dev.playhead.server;

import dev.playhead.api.InputException;
import dev.playhead.table.Tables;
import dev.playhead.trace.CatalogueEntry;
import dev.playhead.trace.Rules;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.io.Serializable;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The videos of a workspace as the origin stores them. Those without a length are left out. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record StoredVideos(
    Map<String, Integer> numbers, List<String> names, double[] seconds, double[] bytesPerSecond)
    implements Serializable {

  static StoredVideos of(Workspace workspace) throws IOException {
    Rules rules = workspace.manifest().rules();
    List<CatalogueEntry> videos =
        workspace.read(Tables.CATALOGUE).stream()
            .filter(video -> video.extentSeconds() > 0)
            .sorted(Comparator.comparing(CatalogueEntry::video))
            .toList();
    if (videos.isEmpty()) {
      throw new InputException(
          workspace.root() + " has no plays with positions, which this model needs.");
    }
    Map<String, Integer> numbers = new HashMap<>();
    videos.forEach(video -> numbers.put(video.video(), numbers.size()));
    return new StoredVideos(
        numbers,
        videos.stream().map(CatalogueEntry::video).toList(),
        videos.stream().mapToDouble(CatalogueEntry::extentSeconds).toArray(),
        videos.stream().mapToDouble(video -> (double) rules.bytes(video.facts(), 1)).toArray());
  }

  double[] sizes() {
    return IntStream.range(0, seconds.length)
        .mapToDouble(video -> seconds[video] * bytesPerSecond[video])
        .toArray();
  }
}
