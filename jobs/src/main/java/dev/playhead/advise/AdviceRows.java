package dev.playhead.advise;

import static java.util.Objects.requireNonNull;

import dev.playhead.advise.stock.Access;
import dev.playhead.advise.stock.Deployment;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.policy.stock.Servers;
import dev.playhead.row.AdviceRow;
import dev.playhead.row.ResultRow;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns what a search found into rows of {@code advice}, with the saving, the cost and any
 * warnings.
 *
 * @param floor the target's measure in an unlimited cache
 * @param lruBytes of all caches as they stand; NaN where LRU does not meet the target
 */
record AdviceRows(
    Goal goal, double audience, Layout layout, double floor, double lruBytes, boolean warmsUp) {
  /** What only a stock server's row has. */
  record ServerColumns(
      @Nullable String access,
      double withDefaults,
      double withDefaultKey,
      @Nullable String largestGain) {
    static final ServerColumns NONE = new ServerColumns(null, Double.NaN, Double.NaN, null);

    /** For a server that is not compared with its defaults. */
    static ServerColumns of(Access access) {
      return new ServerColumns(Deployment.word(access), Double.NaN, Double.NaN, null);
    }
  }

  AdviceRows in(Layout other, double itsFloor) {
    return new AdviceRows(goal, audience, other, itsFloor, lruBytes, warmsUp);
  }

  /** The outlook is null for a policy that meets the target at no size. */
  AdviceRow of(
      PolicySpec policy, @Nullable Outlook outlook, ServerColumns server, List<String> caveats) {
    if (outlook == null) {
      double none = Double.NaN;
      return new AdviceRow(
          goal.text(),
          audience,
          policy.toString(),
          kind(policy),
          null,
          null,
          none,
          none,
          none,
          floor,
          none,
          none,
          none,
          null,
          none,
          lines(caveats),
          goal.measure().column,
          server.access(),
          null,
          none,
          null,
          layout.word(),
          goal.caches(),
          null,
          null,
          null,
          null,
          null,
          none,
          null,
          null);
    }
    ResultRow edge = outlook.edge();
    ResultRow origin = outlook.origin();
    ResultRow oneLost = outlook.oneLost();
    return new AdviceRow(
        goal.text(),
        audience,
        policy.toString(),
        kind(policy),
        edge.sizeBlocks(),
        edge.sizeBytes(),
        origin.missRatio(),
        origin.peakBandwidth(),
        lruBytes > 0 ? 1 - outlook.totalBytes() / lruBytes : Double.NaN,
        floor,
        goal.monthlyCost(outlook),
        origin.byteMissRatio(),
        origin.p95Bandwidth(),
        requireNonNull(edge.writtenBytes())
            + (layout == Layout.SHIELD ? requireNonNull(origin.writtenBytes()) : 0),
        server.withDefaults(),
        lines(Stream.concat(caveats.stream(), warnings(origin)).toList()),
        goal.measure().column,
        server.access(),
        outlook.originRequests(),
        server.withDefaultKey(),
        server.largestGain(),
        layout.word(),
        outlook.edges(),
        outlook.shieldBytes(),
        outlook.totalBytes(),
        origin.missedBytes(),
        outlook.internalBytes(),
        outlook.busiestBytes(),
        outlook.oneLostMissRatio(),
        oneLost == null ? null : oneLost.missedBytes(),
        outlook.wastedBytes());
  }

  static @Nullable String lines(List<String> notes) {
    return notes.isEmpty() ? null : String.join("\n", notes);
  }

  /** Both mean that the answer describes a cache that is still warming up. */
  private Stream<String> warnings(ResultRow result) {
    List<String> warnings = new ArrayList<>();
    long written = requireNonNull(result.writtenBytes());
    long size = result.sizeBytes() * (layout == Layout.SHIELD ? 1 : goal.caches());
    if (written < size && !(warmsUp && requireNonNull(result.evictedMisses()) > 0)) {
      warnings.add(
          "The log is too short for this answer: the cache never filled. Over a longer time it will"
              + " miss differently.");
    }
    if (2 * requireNonNull(result.firstMisses()) > result.misses()) {
      warnings.add(
          "The log is short for this answer: first requests are most of the misses, and a warm"
              + " cache would have had some of them. Give a longer log"
              + (warmsUp ? "." : ", or --warmup."));
    }
    return warnings.stream();
  }

  private static String kind(PolicySpec policy) {
    return switch (policy.type().needs()) {
      case NOTHING -> Servers.of(policy.type()).isPresent() ? "stock" : "general";
      case STREAMS -> "stream-aware";
      case FUTURE -> "bound";
    };
  }
}
