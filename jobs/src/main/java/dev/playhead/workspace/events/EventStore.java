package dev.playhead.workspace.events;

import dev.playhead.context.Context;
import dev.playhead.log.Catalogue;
import dev.playhead.row.RenditionRow;
import dev.playhead.table.Table;
import dev.playhead.table.Tables;
import dev.playhead.tasks.BroadcastValue;
import dev.playhead.tasks.Producer;
import dev.playhead.tasks.Shuffle;
import dev.playhead.tasks.Tasks;
import dev.playhead.trace.CatalogueEntry;
import dev.playhead.trace.Event;
import dev.playhead.trace.Rules;
import dev.playhead.workspace.Change;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.SizedFile;
import dev.playhead.workspace.TableFiles;
import dev.playhead.workspace.TaskOutput;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Stores events in a change: {@code events}, the {@code plays} and {@code requests} that they
 * imply, {@code catalogue} and {@code renditions}. An append gives the tables that storing
 * everything at once would.
 */
public final class EventStore {
  public static final List<Table<?>> TABLES = FileGroup.TABLES;

  /** One task holds the states of the videos that have about this many events. */
  private static final long RANGE_EVENTS = 4_000_000;

  private final Context context;
  private final Workspace workspace;
  private final Change change;
  private final Rules rules;
  private final Catalogue catalogue;
  private final String revision = UUID.randomUUID().toString();

  public EventStore(
      Context context, Workspace workspace, Change change, Rules rules, Catalogue catalogue) {
    this.context = context;
    this.workspace = workspace;
    this.change = change;
    this.rules = rules;
    this.catalogue = catalogue;
  }

  /** For the manifest that the change is committed with. */
  public String revision() {
    return revision;
  }

  /** Stores the events in place of any that the workspace holds. */
  public StoredEvents replace(List<StagedEvents> events) throws IOException {
    return store(events, List.of(), List.of());
  }

  public StoredEvents append(List<StagedEvents> events) throws IOException {
    Location folder = AppendIndex.folder(workspace, workspace.manifest().revision());
    Optional<AppendIndex> index = AppendIndex.find(workspace, folder);
    if (index.isPresent()) {
      return store(
          events,
          index.get().groups(),
          StateFiles.read(index.get().states().stream().map(folder::child).toList()));
    }
    Location staging = change.staging();
    List<StagedEvents> stored =
        Tasks.map(
            context.begin("Reading all stored events, once, to index them for appends"),
            workspace.rows(Tables.EVENTS),
            part -> StagedEvents.write(staging, part));
    return replace(Stream.concat(stored.stream(), events.stream()).toList());
  }

  private StoredEvents store(
      List<StagedEvents> added, List<FileGroup> groups, List<Producer<VideoState>> states)
      throws IOException {
    JavaSparkContext spark = context.begin("Finding plays");
    long videoEvents = context.settings().integer("ingest.video-events", 1, Integer.MAX_VALUE);
    BroadcastValue<Catalogue> listed = new BroadcastValue<>(spark, catalogue);
    List<Producer<Event>> sources =
        added.stream().map(staged -> staged.file).collect(Collectors.toCollection(ArrayList::new));
    EventCounts fresh = counts(added, List.of());
    int ranges = (int) (1 + counts(added, groups).events() / RANGE_EVENTS);

    // A video that is new and has one task is profiled there.
    VideoShards large = VideoShards.of(fresh, videoEvents);
    VideoReview review =
        groups.isEmpty() && large.shards().isEmpty()
            ? VideoReview.NONE
            : VideoReview.of(
                spark,
                states,
                groups.isEmpty()
                    ? sources.stream()
                        .map(source -> source.filter(event -> large.isLarge(event.video())))
                        .toList()
                    : sources,
                ranges,
                rules,
                listed,
                change.staging().child("states"));
    Set<String> reopened = review.reopened();
    List<FileGroup> again = groups.stream().filter(group -> reopened.contains(group.id())).toList();
    List<FileGroup> kept =
        groups.stream()
            .filter(group -> !reopened.contains(group.id()))
            .collect(Collectors.toCollection(ArrayList::new));
    sources.addAll(
        Workspace.rows(Tables.EVENTS, files(Tables.EVENTS, FileGroup.fileIds(again)::contains)));
    for (Table<?> table : TABLES) {
      change.remove(table, files(table, Predicate.not(FileGroup.fileIds(kept)::contains)));
    }

    EventCounts counts = counts(added, again);
    VideoShards shards = VideoShards.of(counts, videoEvents);
    StorePlan plan =
        new StorePlan(
            change.staging(),
            rules,
            listed,
            shards,
            new StateFiles(review.states()),
            reopened,
            counts.lastMicros());
    ShardNumbers numbers = ShardNumbers.find(spark, sources, plan);
    List<StoreTask.Result> results =
        Shuffle.sort(
            spark,
            Tables.EVENTS,
            sources,
            shards::key,
            shards.partitions(),
            events -> StoreTask.run(events, plan, numbers));
    List<FileGroup> written = results.stream().flatMap(result -> result.groups().stream()).toList();
    change.add(TABLES, written.stream().flatMap(group -> group.files().stream()).toList());
    kept.addAll(written);

    List<Producer<VideoState>> parts =
        new ArrayList<>(StateFiles.read(results.stream().map(StoreTask.Result::states).toList()));
    plan.states()
        .all()
        .forEach(
            file -> parts.add(file.expand((state, out) -> out.accept(state.without(reopened)))));
    StoredEvents stored = summarize(spark, parts, ranges, kept);
    stored.duplicates = results.stream().mapToLong(StoreTask.Result::duplicates).sum();
    return stored;
  }

  private record Summary(StoredEvents sums, List<TaskOutput.Written> catalogue, String states)
      implements Serializable {}

  /** Puts each video's state together, and writes the catalogue and the index from those. */
  private StoredEvents summarize(
      JavaSparkContext spark, List<Producer<VideoState>> parts, int ranges, List<FileGroup> groups)
      throws IOException {
    Location folder = AppendIndex.folder(workspace, revision);
    Location staging = change.staging();
    Rules own = rules;
    List<Summary> summaries =
        StateFiles.gather(spark, parts, ranges, videos -> summarize(videos, own, staging, folder));
    change.replace(
        List.of(Tables.CATALOGUE, Tables.RENDITIONS),
        summaries.stream().flatMap(summary -> summary.catalogue().stream()).toList());
    new AppendIndex(groups, summaries.stream().map(Summary::states).toList()).write(folder);
    StoredEvents all = new StoredEvents();
    summaries.forEach(summary -> all.add(summary.sums()));
    return all;
  }

  private static Summary summarize(
      Collection<List<VideoState>> videos, Rules rules, Location staging, Location folder)
      throws IOException {
    StoredEvents sums = new StoredEvents();
    List<VideoState> states = new ArrayList<>();
    try (TaskOutput output = new TaskOutput(staging)) {
      Consumer<CatalogueEntry> entries = output.to(Tables.CATALOGUE);
      Consumer<RenditionRow> ladders = output.to(Tables.RENDITIONS);
      for (List<VideoState> parts : videos) {
        VideoState state = parts.get(0);
        parts.stream().skip(1).forEach(state::add);
        entries.accept(sums.add(state, rules, ladders));
        states.add(state);
      }
      return new Summary(sums, output.finish(), StateFiles.write(folder, states).name());
    }
  }

  private List<SizedFile> files(Table<?> table, Predicate<String> ids) throws IOException {
    return workspace.files(table).stream().filter(file -> ids.test(TableFiles.id(file))).toList();
  }

  private static EventCounts counts(List<StagedEvents> staged, List<FileGroup> groups) {
    return EventCounts.sum(
        Stream.concat(
                staged.stream().map(events -> events.counts),
                groups.stream().map(FileGroup::counts))
            .toList());
  }
}
