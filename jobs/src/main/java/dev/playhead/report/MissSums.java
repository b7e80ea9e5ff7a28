package dev.playhead.report;

import dev.playhead.row.LoggedMissRow;
import dev.playhead.table.TrafficTables;
import dev.playhead.tasks.Producer;
import java.io.IOException;
import java.io.Serializable;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The table {@code logged_misses}, summed by cause and by video. */
record MissSums(Map<String, Long> byCause, Map<String, Map<String, Long>> bytesByVideo)
    implements Serializable {
  private static final List<String> CAUSES =
      List.of("first", "expired", "evicted", "not admitted", "unknown");

  private MissSums() {
    this(new TreeMap<>(), new TreeMap<>());
  }

  static MissSums of(Page page) throws IOException {
    MissSums all = new MissSums();
    for (MissSums part : page.scans.summarize(TrafficTables.LOGGED_MISSES, MissSums::sum)) {
      part.byCause.forEach((cause, count) -> all.byCause.merge(cause, count, Long::sum));
      part.bytesByVideo.forEach(
          (video, causes) -> causes.forEach((cause, bytes) -> all.add(video, cause, bytes)));
    }
    return all;
  }

  List<Block> blocks(Page page) {
    return page.grid(
        "The videos that cost the most origin traffic",
        "The bytes of their logged misses, by cause.",
        Stream.concat(Stream.of("video", "from origin"), CAUSES.stream()).toList(),
        bytesByVideo.entrySet().stream()
            .sorted(Comparator.comparingLong(video -> -total(video.getValue())))
            .toList(),
        video ->
            Stream.concat(
                    Stream.of(
                        TableCell.of(Page.name(video.getKey())),
                        TableCell.bytes(total(video.getValue()))),
                    CAUSES.stream()
                        .map(
                            cause ->
                                TableCell.percent(
                                    video.getValue().getOrDefault(cause, 0L),
                                    total(video.getValue()))))
                .toList());
  }

  private static MissSums sum(Producer<LoggedMissRow> rows) throws IOException {
    MissSums sums = new MissSums();
    rows.produce(
        row -> {
          sums.byCause.merge(row.cause(), row.requests(), Long::sum);
          sums.add(row.video(), row.cause(), row.bytes());
        });
    return sums;
  }

  private void add(String video, String cause, long bytes) {
    bytesByVideo.computeIfAbsent(video, unused -> new HashMap<>(4)).merge(cause, bytes, Long::sum);
  }

  private static long total(Map<String, Long> bytes) {
    return bytes.values().stream().mapToLong(part -> part).sum();
  }
}
