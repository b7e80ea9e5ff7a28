package dev.playhead.ingest;

import dev.playhead.api.InputException;
import dev.playhead.context.Context;
import dev.playhead.context.Settings;
import dev.playhead.log.Catalogue;
import dev.playhead.log.ReadOptions;
import dev.playhead.table.Table;
import dev.playhead.table.Tables;
import dev.playhead.table.TrafficTables;
import dev.playhead.trace.Event;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Period;
import dev.playhead.trace.Quality;
import dev.playhead.trace.Skip;
import dev.playhead.workspace.Change;
import dev.playhead.workspace.Erasures;
import dev.playhead.workspace.LineCounts;
import dev.playhead.workspace.Manifest;
import dev.playhead.workspace.Runs;
import dev.playhead.workspace.Totals;
import dev.playhead.workspace.Workspace;
import dev.playhead.workspace.events.EventStore;
import dev.playhead.workspace.events.QualityChecks;
import dev.playhead.workspace.events.StoredEvents;
import dev.playhead.workspace.findings.Finding;
import dev.playhead.workspace.findings.Findings;
import java.io.IOException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Erases old lines, or a viewer's, from every table and cache in one commit. The tables of the
 * ingest are worked out again without them, and the derived ones are dropped as by an append.
 */
public final class Forget {
  private final String directory;
  private final List<String> viewers = new ArrayList<>();
  private Context context;

  /**
   * What was erased.
   *
   * @param beforeMicros the time before which lines went, or null
   * @param sessions the sessions that remain, as are the requests
   */
  public record Result(
      long events, long otherRequests, @Nullable Long beforeMicros, long sessions, long requests) {}

  public Forget(Context context, String workspace) {
    this.context = context;
    directory = workspace;
  }

  /** The lines that were logged before a time such as {@code 2024-03-01}. */
  public Forget before(String time) {
    context = context.with("forget.before", time);
    return this;
  }

  /** All but this much at the log's end, such as {@code 30d}. */
  public Forget keep(String duration) {
    context = context.with("forget.keep", duration);
    return this;
  }

  /**
   * The lines of a user, an address or a session, as the log has it or as its hash. It can be
   * called for several.
   */
  public Forget viewer(String id) {
    viewers.add(id);
    return this;
  }

  public Result execute() throws IOException {
    Settings settings = context.settings();
    if (!settings.has("forget.before") && !settings.has("forget.keep") && viewers.isEmpty()) {
      throw new InputException(
          "Say what to erase: --before 2024-03-01, --keep 30d or --viewer ID.");
    }
    if (viewers.stream().anyMatch(String::isBlank)) {
      throw new InputException("--viewer is empty.");
    }
    Workspace workspace = Workspace.open(context, directory);
    try (Change change = workspace.change()) {
      Manifest old = workspace.manifest();
      long before = beforeMicros(old.totals());
      ViewerKey key =
          old.keyId().equals(ViewerKey.NONE.id()) ? ViewerKey.NONE : ViewerKey.find(settings);
      Set<String> hashes = hashes(key, workspace);
      // What a viewer has done by now may still lie in logs that were never read.
      long now =
          Math.max(
              Micros.of(Instant.now()),
              old.totals().lastMicros() + Micros.of(Event.LONGEST_SECONDS));
      Erasures erasures = Erasures.of(before, hashes, now);
      Optional<StoredEvents> stored =
          new EventStore(
                  context,
                  workspace,
                  change,
                  old.rules(),
                  Catalogue.of(workspace.read(Tables.LISTING)))
              .erase(erasures);
      if (stored.isPresent()) {
        ReadOptions reading =
            old.reading() == null || !key.id().equals(old.keyId())
                ? old.reading()
                : old.reading().mappingClients(key::seal);
        commit(
            workspace,
            change,
            stored.get(),
            new Manifest(
                Tables.FORMAT_VERSION,
                change.revision(),
                old.synthetic(),
                old.seed(),
                old.inputs(),
                old.rules(),
                reading,
                old.keyId(),
                stored.get().totals(),
                old.lines().plus(moved(stored.get().withdrawn())),
                old.assumptions(),
                old.urls() == null ? null : old.urls().without(hashes),
                old.servers(),
                old.erased().plus(erasures)),
            erasures);
      }
      Totals left = stored.map(StoredEvents::totals).orElse(old.totals());
      return new Result(
          stored.map(StoredEvents::withdrawn).orElse(0L),
          stored.map(StoredEvents::withdrawnOthers).orElse(0L),
          before == 0 ? null : before,
          left.sessions(),
          left.requests());
    }
  }

  /** 0 for none. */
  private long beforeMicros(Totals totals) {
    Settings settings = context.settings();
    long before =
        settings.has("forget.before")
            ? Period.micros("--before", settings.text("forget.before").strip(), ZoneOffset.UTC)
            : 0;
    if (before > totals.lastMicros() && totals.requests() > 0) {
      throw new InputException(
          "--before "
              + settings.text("forget.before")
              + " would erase the whole log, which ends at "
              + Micros.toInstant(totals.lastMicros())
              + ". If you mean that, delete the workspace.");
    }
    if (settings.has("forget.keep")) {
      if (!settings.text("forget.keep").matches(".*[a-z]\\s*")) {
        throw new InputException("--keep needs a unit, as in 30d or 12h.");
      }
      long kept = Micros.of(settings.seconds("forget.keep"));
      // A line with a wrong clock must not take the rest with it.
      long end = Math.min(totals.lastMicros(), Micros.of(Instant.now()));
      before = Math.max(before, Math.max(kept, end) - kept);
    }
    return Math.max(0, before);
  }

  /** An id may be a hash, or what was hashed. Only the latter needs the key. */
  private Set<String> hashes(ViewerKey key, Workspace workspace) throws IOException {
    if (!viewers.stream().allMatch(ViewerKey::looksLikeHash)) {
      key.requireThatOf(workspace);
    }
    return Stream.concat(
            viewers.stream().filter(ViewerKey::looksLikeHash), viewers.stream().map(key.hasher()))
        .collect(Collectors.toSet());
  }

  private static LineCounts moved(long events) {
    return new LineCounts(
        0, -events, 0, events == 0 ? Map.of() : Map.of(Skip.FORGOTTEN.label(), events));
  }

  private void commit(
      Workspace workspace, Change change, StoredEvents stored, Manifest manifest, Erasures erasures)
      throws IOException {
    List<Table<?>> kept = new ArrayList<>(EventStore.TABLES);
    kept.addAll(
        List.of(
            Tables.REJECTS,
            Tables.INPUTS,
            Tables.LISTING,
            Tables.CORRECTIONS,
            Tables.RECIPES,
            Tables.RUNS));
    change.startRevision(manifest, kept);
    change.write(Tables.FINDINGS, Findings.of(manifest).stream().map(Finding::row).toList());
    change.write(
        Tables.QUALITY,
        Stream.concat(
                QualityChecks.of(
                    stored,
                    manifest.lines(),
                    workspace.read(Tables.INPUTS),
                    QualityChecks.clockJumps(workspace.read(Tables.QUALITY)))
                    .stream(),
                workspace.read(Tables.LISTING).isEmpty()
                    ? Stream.<Quality>empty()
                    : QualityChecks.ofCatalogue(stored).stream())
            .toList());
    if (workspace.has(TrafficTables.INCIDENTS)) {
      // The rest stay, or the next night would report them as new. A client may be an erased
      // viewer's address.

      change.rewrite(
          TrafficTables.INCIDENTS,
          incident ->
              incident.untilTimeMicros() >= erasures.beforeMicros()
                  && (incident.client() == null || erasures.viewers().isEmpty()),
          List.of());
    }
    Runs.record(change, "forget", context.settings(), List.of("forget"));
    change.commit();
  }
}
