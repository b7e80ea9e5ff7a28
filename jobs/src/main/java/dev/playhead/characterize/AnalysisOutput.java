package dev.playhead.characterize;

import dev.playhead.row.LoopRow;
import dev.playhead.row.PopularityRow;
import dev.playhead.row.SeekRow;
import dev.playhead.row.SegmentRow;
import dev.playhead.row.SessionRow;
import dev.playhead.row.VideoRow;
import dev.playhead.table.Table;
import dev.playhead.table.ViewingTables;
import dev.playhead.trace.Rules;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.TaskOutput;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.function.Consumer;
import org.apache.commons.io.function.IOConsumer;

/** What one task's analyses of sessions and videos work with, and write to. */
record AnalysisOutput(
    Options options,
    AudienceSums findings,
    Consumer<SessionRow> sessions,
    Consumer<SeekRow> seeks,
    Consumer<LoopRow> loops,
    Consumer<VideoRow> videos,
    Consumer<SegmentRow> segments,
    Consumer<PopularityRow> popularity) {
  static final List<Table<?>> TABLES =
      List.of(
          ViewingTables.SESSIONS,
          ViewingTables.SEEKS,
          ViewingTables.LOOPS,
          ViewingTables.VIDEOS,
          ViewingTables.SEGMENTS,
          ViewingTables.POPULARITY);

  record Options(
      Rules rules, Coverage log, CoveredSteps steps, double segmentSeconds, double loopOverlap)
      implements Serializable {}

  /** Lets the work write, and returns what it found with the files. */
  static AudienceSums write(Options options, Location staging, IOConsumer<AnalysisOutput> work)
      throws IOException {
    try (TaskOutput output = new TaskOutput(staging)) {
      AnalysisOutput study =
          new AnalysisOutput(
              options,
              new AudienceSums(options.steps()),
              output.to(ViewingTables.SESSIONS),
              output.to(ViewingTables.SEEKS),
              output.to(ViewingTables.LOOPS),
              output.to(ViewingTables.VIDEOS),
              output.to(ViewingTables.SEGMENTS),
              output.to(ViewingTables.POPULARITY));
      work.accept(study);
      study.findings.files.addAll(output.finish());
      return study.findings;
    }
  }

  void measure(Metric metric, double value) {
    findings.of(metric).add(value);
  }

  /** If {@code cut}, the true value is only known to be larger. */
  void measure(Metric metric, double value, boolean cut) {
    if (cut) {
      findings.of(metric).addCensored(value);
    } else {
      measure(metric, value);
    }
  }
}
