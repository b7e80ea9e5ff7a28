package dev.playhead.cli;

import static java.util.Objects.requireNonNull;

import dev.playhead.api.InputException;
import dev.playhead.context.Context;
import dev.playhead.policy.registry.Policies;
import dev.playhead.policy.stock.Servers;
import dev.playhead.report.Report;
import dev.playhead.row.ResultRow;
import dev.playhead.row.TierRow;
import dev.playhead.simulate.Simulate;
import dev.playhead.simulate.Tiers;
import dev.playhead.trace.Units;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "simulate",
    description = "Simulate each policy at each size, and add a row for each to the table results.")
final class SimulateCommand extends WorkspaceCommand {
  @Mixin SimulateOptions options = new SimulateOptions();
  @Mixin PeriodOptions period = new PeriodOptions();

  @Option(
      names = "--shared",
      paramLabel = "SIZE,...",
      description = "Put a shared cache of this size behind a cache at each server.")
  @Setting("simulate.shared")
  String sharedSizes = "";

  @Option(
      names = "--shared-policies",
      paramLabel = "POLICY,...",
      description = "Those of the shared cache (default: the edges' own).")
  @Setting("simulate.shared-policies")
  String sharedPolicies = "";

  @Override
  List<String> run(Context context, Printer out) throws IOException {
    if (context.settings().has("simulate.shared")) {
      List<TierRow> tiers = new Tiers(context, directory).execute();
      out.put("tiers", tiers);
      out.table(
          "Miss ratios of a cache at each server in front of a shared one",
          List.of(
              "policy",
              "edge",
              "shared policy",
              "shared",
              "at the edges",
              "at the shared",
              "of both",
              "from origin",
              "peak"),
          tiers.stream()
              .map(
                  row ->
                      List.of(
                          row.label(),
                          row.edgeSize(),
                          Objects.requireNonNullElse(row.sharedLabel(), row.label()),
                          row.sharedSize(),
                          Printer.ratio(row.edgeMissRatio()),
                          Printer.ratio(row.sharedMissRatio()),
                          Printer.ratio(row.missRatio()),
                          Units.formatBytes((double) row.originBytes()),
                          Units.formatBandwidth(row.peakBandwidth())))
              .toList());
      new Report(context, directory).refresh();
      return List.of();
    }
    if (context.settings().has("simulate.shared-policies")) {
      throw new InputException(
          "--shared-policies needs the shared cache's size. Give --shared 30%.");
    }
    Simulate.Result result = new Simulate(context, directory).execute();
    Summaries.results(result.rows(), out);
    printCosts(result.rows(), out);
    printPrefetching(result.rows(), out);
    new Report(context, directory).refresh();
    return result.failures();
  }

  /** Only where something other than eviction is simulated. The table has them always. */
  private static void printCosts(List<ResultRow> rows, Printer out) {
    List<ResultRow> shown =
        rows.stream()
            .filter(
                row ->
                    Servers.of(Policies.named(row.policy())).isPresent()
                        || row.parameters().matches("(.*:)?(ttl|admit|prefetch)=.*"))
            .toList();
    if (!shown.isEmpty()) {
      out.table(
          "Why they miss, as shares of the requests, and what that costs",
          List.of(
              "policy",
              "size",
              "first",
              "expired",
              "not admitted",
              "evicted",
              "origin requests",
              "written"),
          shown.stream()
              .map(
                  row ->
                      List.of(
                          row.label(),
                          row.size(),
                          share(row.firstMisses(), row),
                          share(row.expiredMisses(), row),
                          share(row.notAdmittedMisses(), row),
                          share(row.evictedMisses(), row),
                          Units.formatCount(requireNonNull(row.originRequests())),
                          Units.formatBytes((double) requireNonNull(row.writtenBytes()))))
              .toList());
    }
  }

  /** Only where something prefetches. */
  private static void printPrefetching(List<ResultRow> rows, Printer out) {
    if (rows.stream().anyMatch(row -> row.parameters().matches("(.*:)?prefetch=.*"))) {
      out.table(
          "What prefetching gains and costs",
          List.of("policy", "size", "viewers' misses", "from origin", "in vain"),
          rows.stream()
              .map(
                  row ->
                      List.of(
                          row.label(),
                          row.size(),
                          Units.formatCount(row.misses()),
                          Units.formatBytes((double) row.missedBytes()),
                          Units.formatBytes((double) requireNonNull(row.wastedBytes()))))
              .toList());
    }
  }

  private static String share(@Nullable Long misses, ResultRow row) {
    return Printer.ratio((double) requireNonNull(misses) / row.requests());
  }
}
