package dev.playhead.generate;

import static java.util.Objects.requireNonNull;

import dev.playhead.api.InputException;
import dev.playhead.context.Context;
import dev.playhead.table.Tables;
import dev.playhead.tasks.BroadcastValue;
import dev.playhead.tasks.Groups;
import dev.playhead.tasks.Shuffle;
import dev.playhead.trace.CatalogueEntry;
import dev.playhead.trace.Digests;
import dev.playhead.trace.Event;
import dev.playhead.trace.Play;
import dev.playhead.trace.Request;
import dev.playhead.trace.Rules;
import dev.playhead.trace.VideoFacts;
import dev.playhead.workload.Audience;
import dev.playhead.workload.twin.FetchHabits;
import dev.playhead.workload.twin.Habits;
import dev.playhead.workload.twin.TwinAudience;
import dev.playhead.workload.twin.TwinTitle;
import dev.playhead.workspace.TableScans;
import dev.playhead.workspace.Totals;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import org.apache.spark.api.java.JavaSparkContext;

/** Learns a workspace's habits in Spark. */
final class TwinFitter {
  /** A longer session is a robot's, and is learned in parts of this many rows. */
  private static final int LONGEST_SESSION = 200_000;

  private final Context context;
  private final Workspace original;
  private final Totals totals;
  private final Rules rules;
  private final List<CatalogueEntry> videos;

  /**
   * A twin at any scale: an audience for the log's player events, one for its requests, or both.
   */
  record Twin(List<DoubleFunction<Audience>> parts) {
    List<Audience> scaled(double scale) {
      return parts.stream().map(part -> part.apply(scale)).toList();
    }
  }

  TwinFitter(Context context, Workspace original) throws IOException {
    this.context = context;
    this.original = original;
    totals = original.manifest().totals();
    rules = original.manifest().rules();
    videos =
        original.read(Tables.CATALOGUE).stream()
            .filter(entry -> entry.requests() > 0)
            .sorted(
                Comparator.comparingLong(CatalogueEntry::requests)
                    .reversed()
                    .thenComparing(CatalogueEntry::video))
            .toList();
  }

  /**
   * Without {@code requests}, the plays that were rebuilt from them are taken for player events.
   */
  Twin fit(boolean requests) throws IOException {
    List<DoubleFunction<Audience>> parts = new ArrayList<>();
    if (!requests || totals.requests() > totals.loggedRequests()) {
      ofPlays(!requests).ifPresent(parts::add);
    }
    if (requests && totals.loggedRequests() > totals.anonymous()) {
      ofRequests().ifPresent(parts::add);
    }
    if (parts.isEmpty()) {
      throw new InputException(
          original.root() + " has no plays with positions, so there is no audience to imitate.");
    }
    return new Twin(parts);
  }

  private Optional<DoubleFunction<Audience>> ofPlays(boolean rebuilt) throws IOException {
    Habits.Scope scope =
        scope(
            videos.stream()
                .filter(entry -> entry.extentSeconds() > 0)
                .map(
                    entry ->
                        new VideoFacts(
                            entry.video(),
                            entry.title(),
                            Math.min(Event.LONGEST_SECONDS, entry.extentSeconds()),
                            rebuilt ? bitrate(entry) : entry.bitrate()))
                .toList());
    JavaSparkContext spark = context.begin("Learning the audience's habits");
    BroadcastValue<Habits.Scope> shared = new BroadcastValue<>(spark, scope);
    Habits all = new Habits();
    Shuffle.sort(
            spark,
            Tables.PLAYS,
            original.rows(Tables.PLAYS).stream()
                .map(part -> part.filter(play -> rebuilt || !play.rebuilt()))
                .toList(),
            Play::sessionOrder,
            Shuffle.partitions(totals.plays()),
            plays -> {
              Habits habits = new Habits();
              bySession(plays, Play::session, session -> habits.learn(shared.value(), session));
              return habits;
            })
        .forEach(all::add);
    return all.isEmpty()
        ? Optional.empty()
        : Optional.of(scale -> new TwinAudience(scope, all, scale));
  }

  private Optional<DoubleFunction<Audience>> ofRequests() throws IOException {
    TwinTitles titles = TwinTitles.of(new TableScans(context, original), videos, rules);
    Habits.Scope scope = scope(titles.all().stream().map(TwinTitle::facts).toList());
    JavaSparkContext spark = context.begin("Learning how the players fetch");
    BroadcastValue<Habits.Scope> sharedScope = new BroadcastValue<>(spark, scope);
    BroadcastValue<TwinTitles> shared = new BroadcastValue<>(spark, titles);
    FetchHabits all = new FetchHabits();
    Shuffle.sort(
            spark,
            Tables.REQUESTS,
            original.rows(Tables.REQUESTS).stream()
                .map(part -> part.filter(request -> request.session() != null))
                .toList(),
            TwinFitter::sessionOrder,
            Shuffle.partitions(totals.loggedRequests()),
            requests -> {
              FetchHabits habits = new FetchHabits();
              bySession(
                  requests,
                  request -> requireNonNull(request.session()),
                  session ->
                      habits.learn(
                          sharedScope.value(), shared.value().all(), session, shared.value()::lag));
              return habits;
            })
        .forEach(all::add);
    return all.isEmpty()
        ? Optional.empty()
        : Optional.of(scale -> all.audience(scope, titles.all(), scale));
  }

  private Habits.Scope scope(List<VideoFacts> facts) {
    return new Habits.Scope(facts, rules, totals.firstMicros(), totals.spanMicros());
  }

  /**
   * Player events have one rendition. For a segment log its bitrate keeps the bytes of the video's
   * footprint.
   */
  private double bitrate(CatalogueEntry entry) {
    return totals.loggedRequests() == 0
        ? entry.bitrate()
        : Math.max(1000, Math.min(1e11, 8.0 * entry.bytes() / entry.extentSeconds()));
  }

  private static long[] sessionOrder(Request request) {
    return new long[] {
      Digests.of(requireNonNull(request.session())),
      request.timeMicros(),
      request.input(),
      request.line(),
      Objects.requireNonNullElse(request.piece(), 0)
    };
  }

  private static <T> void bySession(
      Iterator<T> rows, Function<T, Object> session, Consumer<List<T>> learner) throws IOException {
    List<T> held = new ArrayList<>();
    Runnable flush =
        () -> {
          learner.accept(held);
          held.clear();
        };
    Groups.walk(
        rows,
        session,
        first ->
            Groups.of(
                row -> {
                  if (held.size() == LONGEST_SESSION) {
                    flush.run();
                  }
                  held.add(row);
                },
                flush::run));
  }
}
