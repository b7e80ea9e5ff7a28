package dev.playhead.workspace.events;

import dev.playhead.context.Context;
import dev.playhead.log.Catalogue;
import dev.playhead.media.Renames;
import dev.playhead.media.audit.Corrections;
import dev.playhead.table.Table;
import dev.playhead.table.Tables;
import dev.playhead.tasks.BroadcastValue;
import dev.playhead.tasks.Producer;
import dev.playhead.tasks.Tasks;
import dev.playhead.trace.Event;
import dev.playhead.trace.Rules;
import dev.playhead.workspace.Change;
import dev.playhead.workspace.Erasures;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.SizedFile;
import dev.playhead.workspace.TableFiles;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Stores events in a change: {@code events} and {@code other_requests}, the {@code plays} and
 * {@code requests} that they imply, {@code objects}, {@code catalogue} and {@code renditions}. An
 * append gives the tables that storing everything at once would.
 */
public final class EventStore {
  public static final List<Table<?>> TABLES = FileGroup.TABLES;

  /** One task holds the states of this many videos, or of those that have this many events. */
  private static final long RANGE_VIDEOS = 20_000;

  private static final long RANGE_EVENTS = 4_000_000;

  private final Context context;
  private final Workspace workspace;
  private final Change change;
  private final Rules rules;
  private final Catalogue catalogue;
  private final Corrections corrections;

  public EventStore(
      Context context, Workspace workspace, Change change, Rules rules, Catalogue catalogue) {
    this(context, workspace, change, rules, catalogue, Corrections.NONE);
  }

  /** The events are stored as the corrections read them. */
  public EventStore(
      Context context,
      Workspace workspace,
      Change change,
      Rules rules,
      Catalogue catalogue,
      Corrections corrections) {
    this.corrections = corrections;
    this.context = context;
    this.workspace = workspace;
    this.change = change;
    this.rules = rules;
    this.catalogue = catalogue;
  }

  /** Stores the events in place of any that the workspace holds. */
  public StoredEvents replace(List<StagedEvents> events) throws IOException {
    return store(events, List.of(), List.of());
  }

  /**
   * {@code withdrawn} has the {@linkplain Event#origin origins} of stored lines that are to go.
   * Those, or renames, have everything stored anew, and so do {@code corrected} titles among the
   * stored ones.
   */
  public StoredEvents append(
      List<StagedEvents> events, Set<Long> withdrawn, Renames renames, boolean corrected)
      throws IOException {
    Location folder = AppendIndex.folder(workspace, workspace.manifest().revision());
    Optional<AppendIndex> index =
        withdrawn.isEmpty() && renames.isEmpty() && !corrected
            ? AppendIndex.find(workspace, folder)
            : Optional.empty();
    if (index.isPresent()) {
      return store(
          events,
          index.get().groups(),
          StateFiles.read(index.get().states().stream().map(folder::child).toList()));
    }
    Set<Long> gone = new HashSet<>(withdrawn);
    JavaSparkContext spark =
        context.begin(
            !gone.isEmpty()
                ? "Reading all stored events, to take out a half-written line"
                : !renames.isEmpty() || corrected
                    ? "Reading all stored events, since their URLs are now read otherwise"
                    : "Reading all stored events, once, to index them for appends");
    return storeAnew(restage(spark, () -> event -> gone.contains(event.origin()), renames), events);
  }

  /**
   * Stores all anew without the erased lines. Empty, and with nothing changed, if there are none.
   */
  public Optional<StoredEvents> erase(Erasures erased) throws IOException {
    List<Restaged> stored =
        restage(
            context.begin("Looking for the lines to erase"),
            () -> {
              Erasures.Check test = erased.new Check(UnaryOperator.identity());
              return event ->
                  test.covers(
                      event.endMicros(), event.viewer(), event.address(), event.logSession());
            },
            new Renames());
    return stored.stream().allMatch(part -> part.events + part.others == 0)
        ? Optional.empty()
        : Optional.of(storeAnew(stored, List.of()));
  }

  /** Gives a task its test for the events that are to go. */
  private interface Withdrawal extends Supplier<Predicate<Event>>, Serializable {}

  private List<Restaged> restage(JavaSparkContext spark, Withdrawal gone, Renames renames)
      throws IOException {
    Location staging = change.staging();
    BroadcastValue<Renames> shared = new BroadcastValue<>(spark, renames);
    return Tasks.map(
        spark, stored(id -> true), part -> Restaged.of(part, gone.get(), shared.value(), staging));
  }

  private StoredEvents storeAnew(List<Restaged> stored, List<StagedEvents> added)
      throws IOException {
    StoredEvents all =
        replace(Stream.concat(stored.stream().map(Restaged::kept), added.stream()).toList());
    all.withdrawn = stored.stream().mapToLong(Restaged::events).sum();
    all.withdrawnOthers = stored.stream().mapToLong(Restaged::others).sum();
    return all;
  }

  /** Stored events, staged like new ones, and how many events and other requests went. */
  private record Restaged(StagedEvents kept, long events, long others) implements Serializable {
    static Restaged of(
        Producer<Event> events, Predicate<Event> gone, Renames renames, Location staging)
        throws IOException {
      long[] withdrawn = new long[2];
      return new Restaged(
          StagedEvents.write(
              staging,
              events.expand(
                  (event, kept) -> {
                    if (!gone.test(event)) {
                      kept.accept(renames.apply(event));
                    } else {
                      withdrawn[event.isOther() ? 1 : 0]++;
                    }
                  })),
          withdrawn[0],
          withdrawn[1]);
    }
  }

  private StoredEvents store(
      List<StagedEvents> added, List<FileGroup> groups, List<Producer<VideoState>> states)
      throws IOException {
    JavaSparkContext spark = context.begin("Finding plays");
    long videoEvents = context.settings().integer("ingest.video-events", 1, Integer.MAX_VALUE);
    BroadcastValue<Catalogue> listed = new BroadcastValue<>(spark, catalogue);
    BroadcastValue<Corrections> read = new BroadcastValue<>(spark, corrections);
    List<Producer<EventRun>> sources =
        added.stream()
            .filter(staged -> !staged.isEmpty())
            .map(
                staged ->
                    corrections.isEmpty()
                        ? staged.runs()
                        : RunSorter.corrected(staged.runs(), read))
            .collect(Collectors.toCollection(ArrayList::new));
    EventCounts all = counts(added, groups);
    int ranges = (int) (1 + Math.max(all.events() / RANGE_EVENTS, all.videos() / RANGE_VIDEOS));
    // A video that is new and has one task is profiled there.
    VideoShards large = VideoShards.of(counts(added, List.of()), videoEvents);
    VideoReview review =
        groups.isEmpty() && large.shards().isEmpty()
            ? VideoReview.NONE
            : VideoReview.of(
                spark,
                states,
                groups.isEmpty() ? large.ofLarge(sources) : sources,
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
    stored(FileGroup.fileIds(again)::contains)
        .forEach(events -> sources.add(RunSorter.runs(events)));
    for (Table<?> table : TABLES) {
      change.remove(table, files(table, Predicate.not(FileGroup.fileIds(kept)::contains)));
    }

    EventCounts counts = counts(added, again);
    StorePlan plan =
        new StorePlan(
            change.staging(),
            AppendIndex.folder(workspace, change.revision()),
            rules,
            listed,
            VideoShards.of(counts, videoEvents),
            new StateFiles(review.states()),
            reopened,
            counts.lastMicros());
    ShardNumbers numbers = ShardNumbers.find(spark, sources, plan);
    List<StoreTask.Result> results =
        plan.shards().shuffle(spark, sources, events -> StoreTask.run(events, plan, numbers));
    List<FileGroup> written = results.stream().flatMap(result -> result.groups().stream()).toList();
    change.add(TABLES, written.stream().flatMap(group -> group.files().stream()).toList());
    kept.addAll(written);
    return summarize(spark, plan, results, ranges, kept);
  }

  /** Finishes the videos that no one task had whole, and writes the index. */
  private StoredEvents summarize(
      JavaSparkContext spark,
      StorePlan plan,
      List<StoreTask.Result> results,
      int ranges,
      List<FileGroup> groups)
      throws IOException {
    List<Producer<VideoState>> parts =
        new ArrayList<>(
            StateFiles.read(
                results.stream().flatMap(result -> result.partial().stream()).toList()));
    plan.states()
        .all()
        .forEach(
            file ->
                parts.add(file.expand((state, out) -> out.accept(state.without(plan.reopened())))));
    List<VideoSummaries.Result> summaries =
        results.stream()
            .map(StoreTask.Result::whole)
            .collect(Collectors.toCollection(ArrayList::new));
    if (!parts.isEmpty()) {
      summaries.addAll(
          StateFiles.gather(
              spark,
              parts,
              ranges,
              videos -> VideoSummaries.of(videos, plan.rules(), plan.staging(), plan.index())));
    }
    change.replace(
        VideoSummaries.TABLES,
        summaries.stream().flatMap(summary -> summary.files().stream()).toList());
    new AppendIndex(
            groups,
            summaries.stream()
                .flatMap(summary -> summary.states().stream())
                .map(Location::name)
                .toList())
        .write(plan.index());
    StoredEvents all = new StoredEvents();
    summaries.forEach(summary -> all.add(summary.sums()));
    all.writeTrace(change);
    all.duplicates = results.stream().mapToLong(StoreTask.Result::duplicates).sum();
    all.otherCopies = results.stream().mapToLong(StoreTask.Result::otherCopies).sum();
    return all;
  }

  /** The events and other requests of the files with those ids. */
  private List<Producer<Event>> stored(Predicate<String> ids) throws IOException {
    return Stream.concat(
            Workspace.rows(Tables.EVENTS, files(Tables.EVENTS, ids)).stream(),
            Workspace.rows(Tables.OTHER_REQUESTS, files(Tables.OTHER_REQUESTS, ids)).stream()
                .map(
                    part ->
                        part.<Event>expand((request, events) -> events.accept(request.toEvent()))))
        .toList();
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
