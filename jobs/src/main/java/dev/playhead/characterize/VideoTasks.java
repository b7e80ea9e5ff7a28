package dev.playhead.characterize;

import static java.util.Objects.requireNonNull;

import dev.playhead.table.Tables;
import dev.playhead.tasks.BroadcastValue;
import dev.playhead.tasks.Groups;
import dev.playhead.tasks.Producer;
import dev.playhead.tasks.Shuffle;
import dev.playhead.tasks.Tasks;
import dev.playhead.trace.CatalogueEntry;
import dev.playhead.trace.Play;
import dev.playhead.trace.SessionId;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.ObjectFiles;
import dev.playhead.workspace.Totals;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Analyses each video in a task. A large one is cut into runs of sessions, whose sums a later task
 * adds up.
 *
 * @param large the videos that are cut
 */
record VideoTasks(
    AnalysisOutput.Options options,
    BroadcastValue<Map<String, Video>> catalogue,
    Set<String> large,
    int runSessions,
    Location staging)
    implements Serializable {
  /** A session is taken to have this many events. */
  private static final int SESSION_EVENTS = 10;

  /**
   * What is known of a video before its plays are read. {@code segmentSeconds} is the length of
   * those that players fetch.
   */
  record Video(CatalogueEntry entry, Traffic.OfVideo traffic, double segmentSeconds)
      implements Serializable {}

  private record Run(String video, int number, Location sums) implements Serializable {}

  private record Found(AudienceSums sums, List<Run> runs) implements Serializable {}

  static AudienceSums run(
      JavaSparkContext spark,
      Totals totals,
      List<Video> videos,
      List<Producer<Play>> plays,
      Location staging,
      AnalysisOutput.Options options,
      int videoEvents) {
    int runSessions = Math.max(1, videoEvents / SESSION_EVENTS);
    Set<String> large =
        videos.stream()
            .map(Video::entry)
            .filter(video -> totals.sessions() > runSessions && video.requests() > videoEvents)
            .map(CatalogueEntry::video)
            .collect(Collectors.toSet());
    VideoTasks tasks =
        new VideoTasks(
            options,
            new BroadcastValue<>(
                spark,
                videos.stream()
                    .collect(Collectors.toMap(video -> video.entry().video(), video -> video))),
            large,
            runSessions,
            staging);
    List<Found> found =
        Shuffle.sort(
            spark,
            Tables.PLAYS,
            plays,
            tasks::key,
            Shuffle.partitions(totals.plays()),
            tasks::analyse);
    Map<String, List<Run>> runs =
        found.stream()
            .flatMap(taskResult -> taskResult.runs().stream())
            .sorted(Comparator.comparingInt(Run::number))
            .collect(Collectors.groupingBy(Run::video, TreeMap::new, Collectors.toList()));
    AudienceSums all = new AudienceSums(options.steps());
    found.forEach(taskResult -> all.add(taskResult.sums()));
    Tasks.map(spark, Tasks.pack(List.copyOf(runs.values()), List::size, 100), tasks::addUp)
        .forEach(all::add);
    return all;
  }

  private long[] key(Play play) {
    long[] key = play.sessionOrder();
    key[0] += run(play);
    return key;
  }

  private int run(Play play) {
    return large.contains(play.video()) ? SessionId.number(play.session()) / runSessions : 0;
  }

  private Found analyse(Iterator<Play> plays) throws IOException {
    List<Run> runs = new ArrayList<>();
    return new Found(
        AnalysisOutput.write(
            options,
            staging,
            study ->
                Groups.walk(
                    plays,
                    play -> Map.entry(play.video(), run(play)),
                    first ->
                        new VideoAnalysis(
                            study,
                            requireNonNull(catalogue.value().get(first.video())),
                            sums -> {
                              if (large.contains(first.video())) {
                                Location file =
                                    staging.child("sums").child(UUID.randomUUID().toString());
                                ObjectFiles.write(file, sums);
                                runs.add(new Run(first.video(), run(first), file));
                              } else {
                                sums.finish(study);
                              }
                            }))),
        runs);
  }

  private AudienceSums addUp(List<List<Run>> videos) throws IOException {
    return AnalysisOutput.write(
        options,
        staging,
        study -> {
          for (List<Run> runs : videos) {
            VideoSums sums = ObjectFiles.read(runs.get(0).sums(), VideoSums.class);
            for (Run later : runs.subList(1, runs.size())) {
              sums.append(ObjectFiles.read(later.sums(), VideoSums.class), study);
            }
            sums.finish(study);
          }
        });
  }
}
