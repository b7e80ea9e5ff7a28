package dev.playhead.advise;

import dev.playhead.advise.KeyedRuns.Run;
import dev.playhead.api.InputException;
import dev.playhead.calibrate.Calibrate;
import dev.playhead.context.Context;
import dev.playhead.context.Settings;
import dev.playhead.objects.KeyRule;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.cache.CacheSize;
import dev.playhead.replay.requests.Footprint;
import dev.playhead.row.CalibrationRow;
import dev.playhead.row.ResultRow;
import dev.playhead.simulate.ServerChoice;
import dev.playhead.table.CacheTables;
import dev.playhead.workspace.UrlCensus;
import dev.playhead.workspace.Workspace;
import dev.playhead.workspace.traces.Keying;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;

/**
 * The cache as it is now, against which changes are measured.
 *
 * @param bytes of one edge
 * @param keepsTokens whether its key holds them, so that hardly anything hits
 */
record PresentCache(
    Source source,
    PolicySpec settings,
    long bytes,
    Keying keying,
    KeyRule key,
    boolean keepsTokens,
    List<String> caveats) {
  /** How it is known. */
  enum Source {
    /** From the log's cache status. */
    CALIBRATED,
    /** The user gave its size, and the server has the settings that were typed. */
    GIVEN,
    /** Nothing tells, so the advised cache stands for it. */
    ADVISED,
    /** Nothing tells, and no cache meets the goal. */
    ASSUMED
  }

  /** A warm cache has a few more hits than the log can explain. */
  private static final double WARM_HITS = 0.02;

  Run run() {
    return at(settings, bytes);
  }

  /** Other settings or another size under the same key. */
  Run at(PolicySpec other, long otherBytes) {
    return new Run(keying, Sizer.spec(other, otherBytes));
  }

  OptionalLong knownBytes() {
    return source == Source.GIVEN || (source == Source.CALIBRATED && !keepsTokens)
        ? OptionalLong.of(bytes)
        : OptionalLong.empty();
  }

  static OptionalLong givenBytes(Settings settings, Footprint footprint) {
    return settings.has("advise.size")
        ? OptionalLong.of(
            settings.get("advise.size", CacheSize::parse).resolve(footprint).bytes(footprint))
        : OptionalLong.empty();
  }

  static PresentCache of(
      Context context,
      Workspace workspace,
      EdgeFleet fleet,
      Prescriber prescriber,
      AdviceSearch.Answer advised)
      throws IOException {
    Settings settings = context.settings();
    Footprint footprint = fleet.runs.simulator(Keying.OBJECTS).footprint();
    OptionalLong given = givenBytes(settings, footprint);
    ServerSearch first = advised.servers().stream().findFirst().orElse(null);
    ResultRow result = first == null ? advised.lru() : first.result();
    long bytes = given.orElse(result == null ? footprint.bytes() / 10 : result.sizeBytes());

    List<String> caveats = new ArrayList<>();
    CalibrationRow fit =
        calibration(context, workspace, fleet.edges, advised.servers(), caveats).orElse(null);
    if (fit != null && holdsTokens(fit, fleet.runs, prescriber.urls().census())) {
      caveats.add(
          "The log has no more hits than a key with tokens allows, so the key is taken to hold"
              + " them. Such a log does not show the size"
              + (given.isPresent() ? "." : ": give it with --size."));
      return new PresentCache(
          Source.CALIBRATED,
          PolicySpec.parse(fit.server()),
          bytes,
          Keying.LOGGED,
          KeyRule.WHOLE_URL,
          true,
          caveats);
    }
    if (fit != null) {
      if (fit.isPoor()) {
        caveats.add(
            "The model fits the logged hits poorly, so the present cache is in doubt. See 'playhead"
                + " calibrate'.");
      } else if (fit.sizeAtLeast() && given.isEmpty()) {
        caveats.add(
            "The cache never ran out of room, so it may be larger. Give its size with --size.");
      }
      ServerKey key =
          ServerKey.of(
              new ServerChoice(PolicySpec.parse(fit.server()), Set.of()),
              prescriber.urls(),
              prescriber.deployment());
      return new PresentCache(
          Source.CALIBRATED,
          PolicySpec.parse(fit.policy()),
          fit.sizeBytes(),
          key.advised(),
          key.rule(),
          false,
          caveats);
    }
    Source source =
        given.isPresent() ? Source.GIVEN : result == null ? Source.ASSUMED : Source.ADVISED;
    return first == null
        ? new PresentCache(
            source,
            advised.policies().get(0),
            bytes,
            Keying.OBJECTS,
            KeyRule.WHOLE_URL,
            false,
            caveats)
        : new PresentCache(
            source,
            given.isPresent() ? first.choice.settings() : first.settings(),
            bytes,
            first.key.advised(),
            first.key.rule(),
            false,
            caveats);
  }

  /** The stored fit if it is of as many caches, and otherwise a new one of the first server. */
  private static Optional<CalibrationRow> calibration(
      Context context,
      Workspace workspace,
      int edges,
      List<ServerSearch> servers,
      List<String> caveats)
      throws IOException {
    if (workspace.manifest().totals().withCacheStatus() == 0) {
      return Optional.empty();
    }
    Settings settings = context.settings();
    List<String> names = servers.stream().map(server -> server.choice.name()).toList();
    List<CalibrationRow> stored = workspace.read(CacheTables.CALIBRATION);
    boolean isOfPeriod = settings.has("simulate.from") || settings.has("simulate.until");
    Optional<CalibrationRow> fitting =
        stored.stream()
            .filter(
                row ->
                    Objects.equals(row.caches(), edges)
                        && row.untilTimeMicros() == null
                        && (names.isEmpty() || names.contains(row.server())))
            .findFirst();
    if (fitting.isPresent() && !isOfPeriod && !settings.has("advise.size")) {
      return fitting;
    }
    try {
      return Optional.of(
          new Calibrate(
                  context
                      .with("calibrate.servers", names.isEmpty() ? "nginx" : names.get(0))
                      .with("calibrate.size", settings.text("advise.size"))
                      .with("calibrate.one-cache", edges == 1),
                  workspace.root().toString())
              .present(workspace));
    } catch (InputException e) {
      caveats.add("The cache could not be calibrated. " + e.getMessage());
      return Optional.empty();
    }
  }

  /** The counts of distinct URLs rule it out for most logs, without a simulation. */
  private static boolean holdsTokens(CalibrationRow fit, KeyedRuns runs, UrlCensus census)
      throws IOException {
    double urls = (double) census.count(UrlCensus.Count.URLS_WITH_TOKENS);
    if (runs.shareTrace(Keying.OBJECTS, Keying.LOGGED)
        || urls < 1.5 * census.count(UrlCensus.Count.OBJECTS_WITH_TOKENS)
        || fit.loggedMissRatio() + WARM_HITS < urls / census.count(UrlCensus.Count.REQUESTS)) {
      return false;
    }
    Run unlimited =
        new Run(
            Keying.LOGGED,
            Sizer.spec(PolicySpec.parse("nginx:inactive=365d:keys-zone=1TiB"), Sizer.UNLIMITED));
    ResultRow best =
        runs.forSearching()
            .orElse(runs)
            .run(List.of(unlimited), "Finding whether the key holds tokens")
            .get(unlimited);
    return best != null && fit.loggedMissRatio() + WARM_HITS >= best.missRatio();
  }
}
