package dev.playhead.ingest;

import dev.playhead.context.Context;
import dev.playhead.log.ReadOptions;
import dev.playhead.tasks.Tasks;
import dev.playhead.trace.Input;
import dev.playhead.trace.Units;
import dev.playhead.workspace.SharedDisk;
import dev.playhead.workspace.SizedFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;

/** Log files, and the pipes and archives that become such once there is a place for them. */
record FileIntake(
    Context context, List<LogSource> sources, List<String> pipes, List<ReadOptions> choices)
    implements Intake {
  /** Each file is read with the first of the choices that suits it. */
  static FileIntake probe(Context context, List<String> logs, List<ReadOptions> choices)
      throws IOException {
    List<SizedFile> found = LogListing.find(context, logs);
    SharedDisk.requireFiles(context, found);
    List<RawLog> files = found.stream().map(RawLog::new).toList();
    return new FileIntake(
        context,
        identify(context, files, choices),
        logs.stream().filter(Spool::isPipe).distinct().toList(),
        choices);
  }

  /** A lone file needs no Spark, so a mistake about it is refused at once. */
  private static List<LogSource> identify(
      Context context, List<RawLog> logs, List<ReadOptions> choices) throws IOException {
    if (logs.size() <= 1) {
      return logs.isEmpty() ? List.of() : List.of(LogProbe.identify(logs.get(0), choices));
    }
    return Tasks.mapInBatches(
        context.begin("Finding the formats of " + Units.formatCount(logs.size(), "file")),
        logs,
        log -> LogProbe.identify(log, choices));
  }

  @Override
  public boolean isPacked() {
    return !pipes.isEmpty() || sources.stream().anyMatch(FileIntake::isArchive);
  }

  @Override
  public Intake unpack(Spool spool) throws IOException {
    List<LogSource> all = new ArrayList<>(sources);
    for (String pipe : pipes) {
      context.progress().step("Copying " + (pipe.equals("-") ? "standard input" : pipe));
      all.add(LogProbe.identify(spool.pipe(pipe), choices));
    }
    List<RawLog> archives = all.stream().filter(FileIntake::isArchive).map(LogSource::log).toList();
    all.removeIf(FileIntake::isArchive);
    if (!archives.isEmpty()) {
      List<List<RawLog>> members =
          archives.size() == 1
              ? List.of(spool.members(archives.get(0)))
              : Tasks.mapInBatches(
                  context.begin("Unpacking " + Units.formatCount(archives.size(), "archive")),
                  archives,
                  spool::members);
      all.addAll(identify(context, members.stream().flatMap(List::stream).toList(), choices));
    }
    all.sort(Comparator.comparing(LogSource::name));
    return new FileIntake(context, all, List.of(), choices);
  }

  private static boolean isArchive(LogSource source) {
    return source.traits().contains(LogSource.Trait.ARCHIVE);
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
    return Tasks.mapWithProgress(
        spark,
        pieces,
        batch ->
            task.run(
                recorders -> {
                  for (LogPiece piece : batch) {
                    LineRecorder sink =
                        recorders.open(piece.source(), piece.input(), piece.known());
                    piece.source().read(piece.part(), sink, sink.tally.assumptions::add);
                  }
                }),
        batch -> batch.stream().mapToLong(LogPiece::bytes).sum(),
        context.progress()::advance);
  }
}
