package dev.playhead.ingest;

import dev.playhead.context.Context;
import dev.playhead.log.ReadOptions;
import dev.playhead.tasks.Tasks;
import dev.playhead.trace.Input;
import dev.playhead.trace.Units;
import dev.playhead.workspace.SizedFile;
import java.io.IOException;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;

/** Log files. */
record FileIntake(Context context, List<LogSource> sources) implements Intake {
  static FileIntake probe(Context context, List<String> logs, ReadOptions reading)
      throws IOException {
    List<SizedFile> files = LogListing.find(context, logs);
    // A lone file needs no Spark, so a mistake about it is refused at once.
    return new FileIntake(
        context,
        files.size() == 1
            ? List.of(LogProbe.identify(files.get(0), reading))
            : Tasks.mapInBatches(
                context.begin("Finding the formats of " + Units.formatCount(files.size(), "file")),
                files,
                file -> LogProbe.identify(file, reading)));
  }

  @Override
  public List<ParseTask.Report> parse(List<Input> earlier, ParseTask task) {
    List<List<LogPiece>> pieces = ReadPlanner.plan(context, sources, earlier);
    JavaSparkContext spark =
        context.begin(
            "Reading "
                + Units.formatCount(sources.size(), "file")
                + ", "
                + Units.formatBytes((double) sources.stream().mapToLong(LogSource::bytes).sum()));
    return Tasks.map(
        spark,
        pieces,
        own ->
            task.run(
                recorders -> {
                  for (LogPiece piece : own) {
                    LineRecorder sink =
                        recorders.open(piece.source(), piece.input(), piece.knownLines());
                    piece.source().read(piece.part(), sink, sink.tally.assumptions::add);
                  }
                }));
  }
}
