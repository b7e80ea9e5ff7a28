package dev.playhead.server;

import static java.util.Objects.requireNonNull;

import dev.playhead.api.InputException;
import dev.playhead.bfp.Fragments;
import dev.playhead.bfp.Scheme;
import dev.playhead.context.Context;
import dev.playhead.context.Settings;
import dev.playhead.replay.cache.CacheSize;
import dev.playhead.replay.requests.Footprint;
import dev.playhead.row.CapacityRow;
import dev.playhead.row.LayoutRow;
import dev.playhead.table.Tables;
import dev.playhead.tasks.BroadcastValue;
import dev.playhead.tasks.Tasks;
import dev.playhead.trace.Rules;
import dev.playhead.trace.Units;
import dev.playhead.workspace.Change;
import dev.playhead.workspace.Recipe;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Finds how many streams the origin carries under each scheme of the BFP paper. Writes {@code
 * capacity} and {@code layout}.
 */
public final class StreamCapacity {
  private final String directory;
  private Context context;

  public StreamCapacity(Context context, String workspace) {
    this.context = context;
    directory = workspace;
  }

  /** Each is bytes with a unit, or a share of all videos' size. */
  public StreamCapacity memory(String... sizes) {
    context = context.with("capacity.memory", List.of(sizes));
    return this;
  }

  /** Each is per second, as in {@code 30MB} or {@code 400Mbit}. */
  public StreamCapacity diskBandwidth(String... bandwidths) {
    context = context.with("capacity.disk-bandwidth", List.of(bandwidths));
    return this;
  }

  public List<CapacityRow> execute() throws IOException {
    Settings settings = context.settings();
    List<CacheSize> memories =
        settings.list("capacity.memory", CacheSize::parse).stream().distinct().toList();
    List<Map.Entry<String, Double>> disks =
        settings
            .list("capacity.disk-bandwidth", text -> Map.entry(text, Units.bytes(text)))
            .stream()
            .distinct()
            .toList();
    Workspace workspace = Workspace.open(context, directory);
    try (Change change = workspace.change()) {
      StoredVideos library = StoredVideos.of(workspace);
      double fastest = Arrays.stream(library.bytesPerSecond()).max().orElseThrow();
      if (disks.stream().anyMatch(disk -> disk.getValue() < fastest)) {
        throw new InputException(
            "--disk-bandwidth must carry at least one stream, which takes "
                + Units.formatBandwidth(fastest)
                + ".");
      }
      Rules rules = workspace.manifest().rules();
      long firstMicros = workspace.manifest().totals().firstMicros();
      Footprint all =
          new Footprint(
              Math.round(Arrays.stream(library.seconds()).sum() / rules.blockSeconds()),
              Math.round(Arrays.stream(library.sizes()).sum()));
      JavaSparkContext spark = context.begin("Admitting streams");
      SessionFiles sessions = SessionFiles.write(spark, workspace, change);
      BroadcastValue<StoredVideos> shared = new BroadcastValue<>(spark, library);
      double[] heat =
          Tasks.map(spark, List.of(sessions), files -> heat(files, shared.value())).get(0);
      List<CapacityTask> tasks = new ArrayList<>();
      List<LayoutRow> layout = new ArrayList<>();
      for (CacheSize memory : memories) {
        long bytes = memory.resolve(all).bytes(all);
        disks.forEach(
            disk ->
                Arrays.stream(Scheme.values())
                    .forEach(
                        scheme ->
                            tasks.add(
                                new CapacityTask(
                                    scheme,
                                    memory.text(),
                                    bytes,
                                    disk.getKey(),
                                    disk.getValue()))));
        Stream.of(Scheme.BFP_F, Scheme.BFP_V, Scheme.HOTTEST)
            .forEach(
                scheme ->
                    layOut(
                        scheme,
                        memory.text(),
                        scheme.rates(heat, library.sizes(), (double) bytes),
                        library,
                        layout));
      }
      List<CapacityRow> rows =
          Tasks.map(
              spark, tasks, task -> task.run(shared.value(), heat, sessions, rules, firstMicros));
      change.rewrite(
          Tables.CAPACITY,
          old ->
              rows.stream()
                  .noneMatch(
                      row ->
                          row.memory().equals(old.memory())
                              && row.diskBandwidth().equals(old.diskBandwidth())),
          rows);
      change.rewrite(
          Tables.LAYOUT,
          old -> memories.stream().noneMatch(memory -> memory.text().equals(old.memory())),
          layout);
      Recipe.CAPACITY.keep(change, context.settings());
      change.commit();
      return rows;
    }
  }

  private static double[] heat(SessionFiles sessions, StoredVideos library) throws IOException {
    double[] heat = new double[library.names().size()];
    sessions.forEach(
        library,
        session -> ++heat[requireNonNull(library.numbers().get(session.get(0).video()))] > 0);
    return heat;
  }

  private static void layOut(
      Scheme scheme, String memory, double[] rates, StoredVideos library, List<LayoutRow> rows) {
    double[] sizes = library.sizes();
    for (int video = 0; video < rates.length; video++) {
      Fragments fragments = Fragments.of(rates[video]);
      long cached =
          (long)
              (sizes[video]
                  * fragments.cachedPages()
                  / (fragments.diskPages() + fragments.cachedPages()));
      rows.add(
          new LayoutRow(
              scheme.label(),
              memory,
              library.names().get(video),
              rates[video],
              fragments.diskPages(),
              fragments.cachedPages(),
              Fragments.PAGE_BYTES,
              cached));
    }
  }
}
