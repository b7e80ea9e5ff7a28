package dev.playhead.generate;

import dev.playhead.api.InputException;
import dev.playhead.context.Context;
import dev.playhead.log.Catalogue;
import dev.playhead.table.Tables;
import dev.playhead.tasks.BroadcastValue;
import dev.playhead.tasks.Producer;
import dev.playhead.tasks.Tasks;
import dev.playhead.trace.Event;
import dev.playhead.trace.Rules;
import dev.playhead.trace.Units;
import dev.playhead.workload.Audience;
import dev.playhead.workspace.Change;
import dev.playhead.workspace.Erasures;
import dev.playhead.workspace.LineCounts;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.Manifest;
import dev.playhead.workspace.ServerFolders;
import dev.playhead.workspace.Workspace;
import dev.playhead.workspace.events.EventStore;
import dev.playhead.workspace.events.QualityChecks;
import dev.playhead.workspace.events.StagedEvents;
import dev.playhead.workspace.events.StoredEvents;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;

/** The events of synthetic audiences, as tasks make them. */
record SyntheticEvents(Context context, List<Audience> audiences) {
  private static final int SLICES_PER_TASK = 20;

  /** Makes them all that the workspace holds. The caller commits. */
  Generate.Result store(Workspace workspace, Change change, Rules rules, String origin)
      throws IOException {
    JavaSparkContext spark = begin();
    Location staging = change.staging();
    EventStore store = new EventStore(context, workspace, change, rules, Catalogue.of(List.of()));
    StoredEvents stored =
        store.replace(
            Tasks.map(spark, tasks(spark), events -> StagedEvents.write(staging, events)));
    if (stored.events() == 0) {
      throw new InputException(
          "No viewer arrives in " + origin + ". Lengthen its duration, or raise --audience.");
    }
    LineCounts lines = new LineCounts(stored.events(), stored.events(), 0, Map.of());
    change.add(List.of(Tables.REJECTS, Tables.INPUTS, Tables.LISTING), List.of());
    change.write(Tables.QUALITY, QualityChecks.of(stored, lines, List.of(), 0));
    change.startRevision(
        new Manifest(
            Tables.FORMAT_VERSION,
            change.revision(),
            origin,
            context.settings().seed(),
            List.of(),
            rules,
            null,
            "none",
            stored.totals(),
            lines,
            stored.assumptions(rules),
            null,
            ServerFolders.NONE,
            Erasures.NONE),
        List.of());
    return new Generate.Result(stored.totals().sessions(), stored.events(), List.of());
  }

  Generate.Result writeCsv(Location target) throws IOException {
    JavaSparkContext spark = begin();
    return CsvLog.write(
        spark,
        tasks(spark),
        Math.round(10 * sessions()),
        audiences.get(0).durationSeconds(),
        target);
  }

  JavaSparkContext begin() {
    return context.begin(
        "Generating about " + Units.formatCount(Math.round(sessions()), "session"));
  }

  private double sessions() {
    return audiences.stream().mapToDouble(Audience::expectedSessions).sum();
  }

  private List<Producer<Event>> tasks(JavaSparkContext spark) {
    long seed = context.settings().seed();
    return audiences.stream()
        .flatMap(audience -> tasks(new BroadcastValue<>(spark, audience), seed))
        .toList();
  }

  private static Stream<Producer<Event>> tasks(BroadcastValue<Audience> audience, long seed) {
    int slices = audience.value().slices();
    int perTask =
        (int)
            Math.max(
                SLICES_PER_TASK,
                slices * 20_000.0 / Math.max(1, audience.value().expectedSessions()));
    return IntStream.iterate(0, first -> first < slices, first -> first + perTask)
        .mapToObj(
            first ->
                events -> {
                  Audience.Generator generator = audience.value().generator(seed);
                  for (int slice = first; slice < Math.min(slices, first + perTask); slice++) {
                    int input = slice;
                    AtomicLong line = new AtomicLong();
                    generator.generate(
                        slice,
                        viewing ->
                            audience
                                .value()
                                .log(
                                    viewing,
                                    seed,
                                    draft ->
                                        events.accept(
                                            draft.toEvent(
                                                "synthetic",
                                                input,
                                                line.incrementAndGet(),
                                                UnaryOperator.identity()))));
                  }
                });
  }
}
