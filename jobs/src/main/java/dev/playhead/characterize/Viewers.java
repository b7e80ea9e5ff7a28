package dev.playhead.characterize;

import static java.util.Objects.requireNonNull;

import dev.playhead.row.CourseRow;
import dev.playhead.table.Table;
import dev.playhead.table.TableReader;
import dev.playhead.table.ViewingTables;
import dev.playhead.tasks.BroadcastValue;
import dev.playhead.tasks.Producer;
import dev.playhead.tasks.Shuffle;
import dev.playhead.trace.CatalogueEntry;
import dev.playhead.trace.Digests;
import dev.playhead.trace.Micros;
import dev.playhead.workspace.Location;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** Counts distinct viewers, in all and by course. */
final class Viewers implements Serializable {
  private static final long serialVersionUID = 1;
  private static final Table<Visit> VISITS = new Table<>("visits", Visit.class);

  long count;
  private final Map<String, Course> courses = new TreeMap<>();

  private record Visit(long viewer, @Nullable String course, double watchedSeconds) {}

  private record Course(long viewers, long sessions, long watchedMicros) implements Serializable {
    Course plus(Course other) {
      return new Course(
          viewers + other.viewers, sessions + other.sessions, watchedMicros + other.watchedMicros);
    }
  }

  /**
   * @param files of the table {@code sessions}
   */
  static Viewers count(
      JavaSparkContext spark, List<Location> files, long sessions, List<CatalogueEntry> catalogue) {
    BroadcastValue<Map<String, String>> courses =
        new BroadcastValue<>(
            spark,
            catalogue.stream()
                .filter(video -> video.course() != null)
                .collect(
                    Collectors.toMap(
                        CatalogueEntry::video, video -> requireNonNull(video.course()))));
    List<Producer<Visit>> visits =
        files.stream()
            .<Producer<Visit>>map(
                file ->
                    rows ->
                        TableReader.read(
                            ViewingTables.SESSIONS,
                            file.file(),
                            session ->
                                rows.accept(
                                    new Visit(
                                        Digests.of(session.viewer()),
                                        courses.value().get(session.video()),
                                        session.watchedSeconds()))))
            .toList();
    Viewers all = new Viewers();
    Shuffle.sort(
            spark,
            VISITS,
            visits,
            visit ->
                new long[] {
                  visit.viewer(), Digests.of(Objects.requireNonNullElse(visit.course(), ""))
                },
            Shuffle.partitions(sessions),
            Viewers::of)
        .forEach(
            part -> {
              all.count += part.count;
              part.courses.forEach((name, course) -> all.courses.merge(name, course, Course::plus));
            });
    return all;
  }

  List<CourseRow> courses() {
    return courses.entrySet().stream()
        .map(
            own ->
                new CourseRow(
                    own.getKey(),
                    own.getValue().viewers(),
                    own.getValue().sessions(),
                    Micros.toSeconds(own.getValue().watchedMicros())))
        .toList();
  }

  private static Viewers of(Iterator<Visit> sorted) {
    Viewers part = new Viewers();
    for (Visit last = null; sorted.hasNext(); ) {
      Visit visit = sorted.next();
      boolean another = last == null || last.viewer() != visit.viewer();
      part.count += another ? 1 : 0;
      if (visit.course() != null) {
        boolean first = last == null || another || !visit.course().equals(last.course());
        part.courses.merge(
            visit.course(),
            new Course(first ? 1 : 0, 1, Micros.of(visit.watchedSeconds())),
            Course::plus);
      }
      last = visit;
    }
    return part;
  }
}
