package dev.playhead.workspace.events;

import dev.playhead.api.Internal;
import dev.playhead.log.Catalogue;
import dev.playhead.session.Duplicates;
import dev.playhead.session.Sessionizer;
import dev.playhead.session.VideoProfile;
import dev.playhead.table.Table;
import dev.playhead.table.Tables;
import dev.playhead.tasks.BroadcastValue;
import dev.playhead.tasks.Groups;
import dev.playhead.tasks.Producer;
import dev.playhead.tasks.Shuffle;
import dev.playhead.trace.CatalogueEntry;
import dev.playhead.trace.Digests;
import dev.playhead.trace.Event;
import dev.playhead.trace.Play;
import dev.playhead.trace.Request;
import dev.playhead.trace.Rules;
import dev.playhead.workspace.Change;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.TaskOutput;
import dev.playhead.workspace.Totals;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.spark.api.java.JavaSparkContext;

/** Sorts events by video and time, and writes them with the plays and requests that they imply. */
@Internal
public final class EventStore {
  private static final List<Table<?>> TABLES =
      List.of(Tables.EVENTS, Tables.PLAYS, Tables.REQUESTS, Tables.CATALOGUE);

  private EventStore() {}

  /** What the videos of a task, or of all, add up to. */
  public static final class Stored implements Serializable {
    private static final long serialVersionUID = 1;

    public Totals totals = Totals.NONE;
    long events;
    public long duplicates;
    long openPlays;
    long positionless;
    boolean assumesSegmentLength;
    boolean assumesBitrate;
    final List<TaskOutput.Written> files = new ArrayList<>();

    public Totals totals() {
      return totals;
    }

    public long events() {
      return events;
    }

    public List<String> assumptions(Rules rules) {
      return Assumptions.of(
          rules, assumesSegmentLength, assumesBitrate && !rules.bitrateGiven(), positionless > 0);
    }

    void add(Stored other) {
      totals = totals.plus(other.totals);
      events += other.events;
      duplicates += other.duplicates;
      openPlays += other.openPlays;
      positionless += other.positionless;
      assumesSegmentLength |= other.assumesSegmentLength;
      assumesBitrate |= other.assumesBitrate;
      files.addAll(other.files);
    }
  }

  public static Stored store(
      JavaSparkContext spark,
      Change change,
      List<Producer<Event>> sources,
      long expectedEvents,
      Rules rules,
      Catalogue catalogue)
      throws IOException {
    Location attempts = change.attempts();
    BroadcastValue<Catalogue> listed = new BroadcastValue<>(spark, catalogue);
    Stored all = new Stored();
    Shuffle.sort(
            spark,
            Tables.EVENTS,
            sources,
            EventStore::key,
            expectedEvents,
            events -> write(events, attempts, rules, listed.value()))
        .forEach(all::add);
    change.keep(TABLES, all.files);
    return all;
  }

  /** Within a second a CDN's rows are in no order, so requests go by their segment. */
  private static long[] key(Event event) {
    long place =
        event.segment() != null
            ? event.segment()
            : Objects.requireNonNullElse(event.rangeStart(), 0L);
    return new long[] {
      Digests.of(event.video()),
      event.timeMicros(),
      place,
      (long) event.input() << 40 | event.line()
    };
  }

  private static Stored write(
      Iterator<Event> events, Location attempts, Rules rules, Catalogue catalogue)
      throws IOException {
    Stored stored = new Stored();
    try (TaskOutput output = new TaskOutput(attempts)) {
      Writers writers =
          new Writers(
              output.to(Tables.EVENTS),
              output.to(Tables.PLAYS),
              output.to(Tables.REQUESTS),
              output.to(Tables.CATALOGUE));
      Groups.walk(
          events,
          Event::video,
          first ->
              new Video(new VideoProfile(catalogue.lookUp(first.video())), rules, writers, stored));
      stored.files.addAll(output.finish());
    }
    return stored;
  }

  private record Writers(
      Consumer<Event> events,
      Consumer<Play> plays,
      Consumer<Request> requests,
      Consumer<CatalogueEntry> catalogue) {}

  /** The first pass learns the video's length and its segments' sizes; the second needs them. */
  private static final class Video implements Groups.Group<Event> {
    private final VideoProfile profile;
    private final Rules rules;
    private final Writers writers;
    private final Stored stored;
    private final Duplicates duplicates = new Duplicates();
    private final EventBuffer spool = new EventBuffer();

    Video(VideoProfile profile, Rules rules, Writers writers, Stored stored) {
      this.profile = profile;
      this.rules = rules;
      this.writers = writers;
      this.stored = stored;
    }

    @Override
    public void accept(Event event) {
      if (duplicates.isRepeat(event)) {
        stored.duplicates++;
        return;
      }
      stored.events++;
      writers.events().accept(event);
      profile.accept(event);
      spool.add(event);
    }

    @Override
    public void finish() throws IOException {
      VideoDemand demand = new VideoDemand(profile.facts(), rules);
      Sessionizer sessionizer =
          new Sessionizer(
              profile,
              rules,
              writers.plays().andThen(demand::add),
              writers.requests().andThen(demand::add));
      try (spool) {
        spool.replay(sessionizer);
      }
      sessionizer.finish();
      writers.catalogue().accept(demand.entry());
      stored.totals = stored.totals.plus(demand.totals());
      stored.openPlays += demand.openPlays;
      stored.positionless += demand.positionless;
      stored.assumesSegmentLength |=
          profile.assumesSegmentLength() && demand.totals().sessions() > 0;
      stored.assumesBitrate |= demand.usesBitrate && Double.isNaN(profile.facts().bitrate());
    }
  }
}
