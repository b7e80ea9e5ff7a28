package dev.playhead.generate;

import dev.playhead.api.InputException;
import dev.playhead.api.Internal;
import dev.playhead.context.Context;
import dev.playhead.context.RuleSettings;
import dev.playhead.context.WorkloadFile;
import dev.playhead.log.Catalogue;
import dev.playhead.table.Tables;
import dev.playhead.tasks.BroadcastValue;
import dev.playhead.tasks.Producer;
import dev.playhead.tasks.Tasks;
import dev.playhead.trace.Event;
import dev.playhead.trace.Rules;
import dev.playhead.trace.Units;
import dev.playhead.workload.Audience;
import dev.playhead.workload.adaptive.AdaptiveWorkload;
import dev.playhead.workspace.Change;
import dev.playhead.workspace.LineCounts;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.Manifest;
import dev.playhead.workspace.Workspace;
import dev.playhead.workspace.events.EventStore;
import dev.playhead.workspace.events.QualityChecks;
import dev.playhead.workspace.events.StagedEvents;
import dev.playhead.workspace.events.StoredEvents;
import java.io.File;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Writes a synthetic audience as a workspace, a CSV log of player events, or a server's log of
 * requests. The same seed gives the same log.
 */
public final class Generate {
  private static final int SLICES_PER_TASK = 20;
  private static final double MOST_SESSIONS = 4e8;
  private final Context context;
  private final String source;
  private final boolean twin;
  private double scale = 1;
  private boolean overwrite;

  /** What was written. The events of a server's log are its requests. */
  public record Result(long sessions, long events) {}

  private Generate(Context context, String source, boolean twin) {
    this.context = context;
    this.source = source;
    this.twin = twin;
  }

  /** From a file, or from the workload of that name in {@code conf/workloads}. */
  public static Generate workload(Context context, String fileOrName) {
    return new Generate(context, fileOrName, false);
  }

  /** With the habits of a workspace's viewers, and none of their data. */
  public static Generate like(Context context, String workspace) {
    return new Generate(context, workspace, true);
  }

  /** That many times as many viewers, in the same span of time. */
  public Generate audience(double times) {
    if (!(times > 0 && times <= 1e6)) {
      throw new InputException("--audience must be above 0x and at most 1000000x.");
    }
    scale = times;
    return this;
  }

  public Generate overwrite(boolean value) {
    overwrite = value;
    return this;
  }

  @Internal
  public static double parseAudience(String text) {
    if (!text.matches("\\d{1,7}(\\.\\d+)?[xX]?")) {
      throw new InputException(
          "'" + text + "' is not a size of audience. Give a factor such as 10x.");
    }
    return Double.parseDouble(text.replaceAll("[xX]", ""));
  }

  public Result toWorkspace(String directory) throws IOException {
    Workspace workspace = Workspace.at(context, directory);
    workspace.requireVacant(overwrite, "");
    Rules rules =
        twin
            ? Workspace.open(context, source).manifest().rules()
            : RuleSettings.rules(context.settings());
    long seed = context.settings().seed();
    Audience audience = audience();
    try (Change change = workspace.change()) {
      workspace.requireVacant(overwrite, "");
      JavaSparkContext spark = begin(audience);
      Location staging = change.staging();
      EventStore store = new EventStore(context, workspace, change, rules, Catalogue.of(List.of()));
      StoredEvents stored =
          store.replace(
              Tasks.map(
                  spark,
                  tasks(new BroadcastValue<>(spark, audience), seed),
                  events -> StagedEvents.write(staging, events)));
      if (stored.events() == 0) {
        throw new InputException(
            "No viewer arrives in " + source + ". Lengthen its duration, or raise --audience.");
      }
      LineCounts lines = new LineCounts(stored.events(), stored.events(), 0, Map.of());
      String origin =
          (twin ? "a twin of " : "the workload ")
              + new File(source).getName()
              + (scale == 1 ? "" : " at " + Units.plain(scale) + "x");

      change.add(List.of(Tables.REJECTS, Tables.INPUTS, Tables.LISTING), List.of());
      change.write(Tables.QUALITY, QualityChecks.of(stored, lines, List.of(), 0));
      change.startRevision(
          new Manifest(
              Tables.FORMAT_VERSION,
              store.revision(),
              origin,
              seed,
              List.of(),
              rules,
              null,
              "none",
              stored.totals(),
              lines,
              stored.assumptions(rules),
              null),
          List.of());
      change.commit();
      return new Result(stored.totals().sessions(), stored.events());
    }
  }

  /** The events go in order of time. */
  public Result toCsv(String file) throws IOException {
    Location target = Location.of(context, file);
    requireVacant(target);
    long seed = context.settings().seed();
    Audience audience = audience();
    JavaSparkContext spark = begin(audience);
    return CsvLog.write(
        spark,
        tasks(new BroadcastValue<>(spark, audience), seed),
        expectedEvents(audience),
        audience.durationSeconds(),
        target);
  }

  /**
   * The requests of adaptive players, as nginx would log them. Beside {@code access.log}, the truth
   * goes to {@code access.requests.csv} and {@code access.sessions.csv}. All three are compressed
   * if the name ends in {@code .gz}.
   */
  public Result toAccessLog(String file) throws IOException {
    if (twin) {
      throw new InputException(
          "A twin has no players or URLs. Write it to a workspace or a .csv file, or give"
              + " --workload.");
    }
    AccessLog log = new AccessLog(Location.of(context, file));
    for (Location target : log.files()) {
      requireVacant(target);
    }
    AdaptiveWorkload workload = WorkloadFile.read(source).scaled(scale);
    return log.write(begin(limited(workload.viewers())), workload, context.settings().seed());
  }

  private void requireVacant(Location target) throws IOException {
    if (target.exists() && !overwrite) {
      throw new InputException(target + " exists. Add --overwrite to replace it.");
    }
  }

  private Audience audience() throws IOException {
    if (twin) {
      return limited(TwinFitter.fit(context, Workspace.open(context, source), scale));
    }
    AdaptiveWorkload workload = WorkloadFile.read(source);
    if (workload.live() != null) {
      throw new InputException(
          source
              + " has live channels, which only a server's log can show. Write one with -o"
              + " access.log, and ingest that.");
    }
    return limited(workload.viewers().scaled(scale));
  }

  private static Audience limited(Audience audience) {
    if (audience.expectedSessions() > MOST_SESSIONS) {
      throw new InputException(
          "That is about "
              + Units.formatCount(Math.round(audience.expectedSessions()))
              + " sessions, and 400 million is the most. Shorten the duration, or lower"
              + " --audience.");
    }
    return audience;
  }

  private static List<Producer<Event>> tasks(BroadcastValue<Audience> audience, long seed) {
    int slices = audience.value().slices();
    int perTask =
        (int)
            Math.max(
                SLICES_PER_TASK,
                slices * 20_000.0 / Math.max(1, audience.value().expectedSessions()));
    return IntStream.iterate(0, first -> first < slices, first -> first + perTask)
        .<Producer<Event>>mapToObj(
            first ->
                events -> {
                  Audience.Generator generator = audience.value().generator(seed);
                  for (int slice = first; slice < Math.min(slices, first + perTask); slice++) {
                    int input = slice;
                    AtomicLong line = new AtomicLong();
                    generator.generate(
                        slice,
                        viewing ->
                            viewing.events(
                                draft ->
                                    events.accept(
                                        draft.toEvent(
                                            "synthetic",
                                            input,
                                            line.incrementAndGet(),
                                            UnaryOperator.identity()))));
                  }
                })
        .toList();
  }

  private JavaSparkContext begin(Audience audience) {
    return context.begin(
        "Generating about "
            + Units.formatCount(Math.round(audience.expectedSessions()), "session"));
  }

  private static long expectedEvents(Audience audience) {
    return Math.round(10 * audience.expectedSessions());
  }
}
