package dev.playhead.ingest;

import dev.playhead.context.Context;
import dev.playhead.log.Catalogue;
import dev.playhead.log.ReadOptions;
import dev.playhead.media.Renames;
import dev.playhead.media.audit.Corrections;
import dev.playhead.media.audit.TitleAudit;
import dev.playhead.table.Tables;
import dev.playhead.table.TrafficTables;
import dev.playhead.trace.Correction;
import dev.playhead.trace.Input;
import dev.playhead.trace.Quality;
import dev.playhead.trace.Reject;
import dev.playhead.trace.Units;
import dev.playhead.workspace.Change;
import dev.playhead.workspace.LearnedUrls;
import dev.playhead.workspace.LineCounts;
import dev.playhead.workspace.Manifest;
import dev.playhead.workspace.Runs;
import dev.playhead.workspace.ServerFolders;
import dev.playhead.workspace.Totals;
import dev.playhead.workspace.UrlCensus;
import dev.playhead.workspace.Workspace;
import dev.playhead.workspace.events.EventStore;
import dev.playhead.workspace.events.QualityChecks;
import dev.playhead.workspace.events.StagedEvents;
import dev.playhead.workspace.events.StoredEvents;
import dev.playhead.workspace.findings.Finding;
import dev.playhead.workspace.findings.Findings;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Adds parsed lines to a change, with the tables and the manifest that account for them. */
record IngestCommit(
    Context context, Workspace workspace, Change change, EarlierIngests base, boolean appending) {
  /** Where the lines came from, as the manifest records it. */
  record Origin(
      @Nullable String synthetic,
      ReadOptions reading,
      String keyId,
      LearnedUrls urls,
      Renames renames,
      TitleAudit.Result audit,
      ServerFolders servers) {}

  /** {@code listed} is the catalogue that came with the lines. */
  Ingest.Result run(
      LineAccounts accounts,
      List<ParseTask.Report> reports,
      Optional<CatalogueFile> listed,
      Origin origin)
      throws IOException {
    LineCounts parsed = accounts.counts(0);
    long others =
        origin.urls().census().count(UrlCensus.Count.OTHER_REQUESTS)
            - base.urls().census().count(UrlCensus.Count.OTHER_REQUESTS);
    HalfLines halves = HalfLines.find(context, workspace, base.inputs(), accounts.completed());
    // A run that adds nothing leaves the derived tables standing.
    if (parsed.events() + parsed.rejects() + others == 0 && listed.isEmpty()) {
      return result(accounts, parsed, base.assumptions(), base.totals(), List.of());
    }
    Catalogue catalogue =
        listed.map(CatalogueFile::catalogue).map(base.catalogue()::plus).orElse(base.catalogue());
    EventStore store =
        new EventStore(
            context,
            workspace,
            change,
            base.rules(),
            catalogue,
            new Corrections(
                Stream.concat(
                        origin.audit().corrections().stream(), origin.audit().changed().stream())
                    .toList()));
    List<StagedEvents> events = reports.stream().map(ParseTask.Report::events).toList();
    StoredEvents stored =
        appending
            ? store.append(
                events, halves.others(), origin.renames(), areStored(origin.audit().changed()))
            : store.replace(events);
    LineCounts added = accounts.counts(stored.duplicates());
    if (added.events()
                + added.rejects()
                + others
                - stored.otherCopies()
                + accounts.completed().size()
            == 0
        && listed.isEmpty()) {
      return result(accounts, added, base.assumptions(), base.totals(), List.of());
    }
    List<String> assumptions =
        Stream.of(
                base.assumptions().stream(),
                accounts.assumptions(),
                listed.stream().flatMap(file -> file.assumptions().stream()),
                stored.assumptions(base.rules()).stream())
            .flatMap(Function.identity())
            .distinct()
            .toList();
    List<Input> inputs =
        Stream.concat(base.inputs().stream().map(halves::correct), accounts.inputs().stream())
            .toList();
    LineCounts lines = base.lines().plus(added).plus(halves.counts(stored.withdrawn()));
    Manifest manifest =
        new Manifest(
            Tables.FORMAT_VERSION,
            change.revision(),
            origin.synthetic(),
            context.settings().seed(),
            inputs.stream().map(Input::file).distinct().toList(),
            base.rules(),
            origin.reading(),
            origin.keyId(),
            stored.totals(),
            lines,
            assumptions,
            origin
                .urls()
                .plus(
                    UrlCensus.of(
                        UrlCensus.Count.WITHOUT_KEYS,
                        stored.keyless()
                            - base.urls().census().count(UrlCensus.Count.WITHOUT_KEYS))),
            origin.servers(),
            base.erased());
    change.startRevision(
        manifest,
        appending
            ? Stream.concat(
                    EventStore.TABLES.stream(),
                    Stream.of(Tables.REJECTS, Tables.RECIPES, Tables.RUNS, TrafficTables.INCIDENTS))
                .toList()
            : List.of());
    if (!halves.rejected().isEmpty()) {
      List<Reject> gone = halves.rejected();
      change.removeRows(context.cluster().spark(), Tables.REJECTS, gone::contains);
    }
    change.add(Tables.REJECTS, accounts.unreadFiles());
    change.add(
        List.of(Tables.REJECTS),
        reports.stream().flatMap(report -> report.rejects().stream()).toList());
    change.write(Tables.INPUTS, inputs);
    change.write(Tables.FINDINGS, Findings.of(manifest).stream().map(Finding::row).toList());
    change.write(Tables.CORRECTIONS, origin.audit().corrections());
    change.write(Tables.LISTING, new TreeMap<>(catalogue.videos()).values());
    List<Quality> doubts =
        catalogue.videos().isEmpty() ? List.of() : QualityChecks.ofCatalogue(stored);
    change.write(
        Tables.QUALITY,
        Stream.concat(
                QualityChecks.of(stored, lines, inputs, base.clockJumps() + accounts.clockJumps())
                    .stream(),
                doubts.stream())
            .toList());
    Runs.record(change, "ingest", context.settings(), List.of("ingest", "sessions"));
    change.commit();
    doubts.stream()
        .filter(doubt -> doubt.count() > 0)
        .forEach(
            doubt ->
                context
                    .progress()
                    .warn(
                        Units.formatCount(doubt.count())
                            + " of "
                            + Units.formatCount(doubt.outOf())
                            + " are "
                            + doubt.issue()
                            + ". "
                            + doubt.meaning()));
    return result(
        accounts,
        added,
        Findings.assumptions(manifest),
        stored.totals(),
        Findings.summary(Findings.ofUrls(manifest)));
  }

  /** Whether the workspace has events of any of their titles. */
  private boolean areStored(List<Correction> corrections) throws IOException {
    Set<String> names = corrections.stream().map(Correction::name).collect(Collectors.toSet());
    return !names.isEmpty()
        && workspace.read(Tables.CATALOGUE).stream()
            .anyMatch(entry -> names.contains(entry.video()));
  }

  private static Ingest.Result result(
      LineAccounts accounts,
      LineCounts added,
      List<String> assumptions,
      Totals totals,
      List<String> layouts) {
    Map<String, Long> formats =
        accounts.inputs().stream()
            .collect(Collectors.groupingBy(Input::format, TreeMap::new, Collectors.counting()));
    return new Ingest.Result(
        formats,
        added.lines(),
        added.events(),
        added.rejects(),
        added.skipped(),
        accounts.examples(),
        accounts.problems(),
        assumptions,
        totals.videos(),
        totals.sessions(),
        totals.requests(),
        layouts);
  }
}
