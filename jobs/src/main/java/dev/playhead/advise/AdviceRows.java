package dev.playhead.advise;

import static java.util.Objects.requireNonNull;

import dev.playhead.advise.stock.Access;
import dev.playhead.advise.stock.Deployment;
import dev.playhead.advise.stock.Prescription;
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
 * @param lruBytes NaN where LRU does not meet the target
 * @param knowsDefaultKey false for the twin of a log with tokens, since a twin has no URLs
 */
record AdviceRows(
    Goal goal,
    double audience,
    double floor,
    double lruBytes,
    boolean warmsUp,
    boolean knowsDefaultKey) {
  /** What only a stock server's row has. */
  private record ServerColumns(
      @Nullable String access,
      double withDefaults,
      double withDefaultKey,
      @Nullable String largestGain) {
    static final ServerColumns NONE = new ServerColumns(null, Double.NaN, Double.NaN, null);
  }

  /** The result is null for a policy that meets the target at no size. */
  AdviceRow ofPolicy(PolicySpec policy, @Nullable ResultRow result, List<String> caveats) {
    return of(policy, result, ServerColumns.NONE, caveats);
  }

  AdviceRow ofServer(ServerSearch server, Access access, List<String> caveats) {
    String word = Deployment.word(access);
    if (server.result() == null) {
      return of(
          server.choice.settings(),
          null,
          new ServerColumns(word, Double.NaN, Double.NaN, null),
          caveats);
    }
    SettingGains gains = server.gains();
    return of(
        server.settings(),
        server.result(),
        new ServerColumns(
            word,
            knowsDefaultKey ? server.withDefaults() : Double.NaN,
            gains.measureWithout(Prescription.KEY),
            gains.largest()),
        caveats);
  }

  private AdviceRow of(
      PolicySpec policy, @Nullable ResultRow result, ServerColumns server, List<String> caveats) {
    if (result == null) {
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
          null);
    }
    List<String> notes = Stream.concat(caveats.stream(), warnings(result)).toList();
    return new AdviceRow(
        goal.text(),
        audience,
        policy.toString(),
        kind(policy),
        result.sizeBlocks(),
        result.sizeBytes(),
        result.missRatio(),
        result.peakBandwidth(),
        lruBytes > 0 ? 1 - result.sizeBytes() / lruBytes : Double.NaN,
        floor,
        goal.monthlyCost(result),
        result.byteMissRatio(),
        result.p95Bandwidth(),
        result.writtenBytes(),
        server.withDefaults(),
        lines(notes),
        goal.measure().column,
        server.access(),
        result.originRequests(),
        server.withDefaultKey(),
        server.largestGain());
  }

  private static @Nullable String lines(List<String> notes) {
    return notes.isEmpty() ? null : String.join("\n", notes);
  }

  /** Both mean that the answer describes a cache that is still warming up. */
  private Stream<String> warnings(ResultRow result) {
    List<String> warnings = new ArrayList<>();
    long written = requireNonNull(result.writtenBytes());
    long size = result.sizeBytes() * goal.caches();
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
