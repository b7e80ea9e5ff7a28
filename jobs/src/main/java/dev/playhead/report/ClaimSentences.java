package dev.playhead.report;

import dev.playhead.api.Internal;
import dev.playhead.row.ClaimRow;
import dev.playhead.trace.Units;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** The score of a reproduction, in the same words for the terminal and the report. */
@Internal
public final class ClaimSentences {
  private ClaimSentences() {}

  public static String score(List<ClaimRow> claims) {
    long open = count(claims, ClaimRow.Verdict.DEPENDS);
    long apart = count(claims, ClaimRow.Verdict.UNTESTABLE);
    return "Of "
        + Units.formatCount(claims.size() - apart, "claim")
        + " that can be tested, "
        + count(claims, ClaimRow.Verdict.HOLDS)
        + " hold, "
        + count(claims, ClaimRow.Verdict.PARTLY)
        + " hold in part and "
        + count(claims, ClaimRow.Verdict.FAILS)
        + " fail."
        + (open == 0
            ? ""
            : " The other "
                + (open == 1 ? "one turns" : open + " turn")
                + " on a choice that the paper leaves open.")
        + (apart == 0 ? "" : " A stand-in workload cannot test " + apart + " more.");
  }

  /** For a claim that cannot be tested, what the rule gives on the stand-in. */
  public static String verdict(ClaimRow claim) {
    return Objects.requireNonNullElse(
        claim.onStandIn(), claim.verdict().name().toLowerCase(Locale.ROOT));
  }

  public static List<ClaimRow> select(List<ClaimRow> claims, boolean testable) {
    return claims.stream()
        .filter(claim -> (claim.verdict() != ClaimRow.Verdict.UNTESTABLE) == testable)
        .toList();
  }

  private static long count(List<ClaimRow> claims, ClaimRow.Verdict verdict) {
    return claims.stream().filter(claim -> claim.verdict() == verdict).count();
  }
}
