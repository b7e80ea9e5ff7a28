package dev.playhead.reproduce;

import static java.util.stream.Collectors.joining;

import dev.playhead.row.ClaimRow;
import dev.playhead.trace.Units;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** One finding of a paper. No two claims rest on the same comparison. */
record Claim(String claim, String published, String measured, Evidence evidence) {

  /**
   * Each {@code {}} takes the next value. Numbers get three digits, and samples give their mean.
   */
  static String text(String template, Object... values) {
    Iterator<Object> next = List.of(values).iterator();
    return Pattern.compile("\\{\\}").matcher(template).replaceAll(slot -> format(next.next()));
  }

  /** A stand-in can show the direction of an effect, but its size follows from our own choices. */
  ClaimRow row(Paper paper, String aside) {
    return new ClaimRow(
        paper.name(),
        claim,
        published,
        measured + grounds() + aside,
        paper.hasStandIn() && evidence.isAboutSize()
            ? ClaimRow.Verdict.UNTESTABLE
            : evidence.verdict(),
        evidence instanceof Evidence.Numbers ? "number" : "ordering",
        paper.hasStandIn() ? evidence.verdict().name().toLowerCase(Locale.ROOT) : null);
  }

  private String grounds() {
    return evidence instanceof Evidence.Ordering order && order.comparisons().size() > 1
        ? text(" ({} of {} comparisons shown)", order.shown(), order.comparisons().size())
        : "";
  }

  private static String format(Object value) {
    if (value instanceof List<?> list) {
      return list.stream().map(Claim::format).collect(joining(", "));
    }
    return value instanceof Sample sample
        ? Units.rounded(sample.mean())
        : value instanceof Double number ? Units.rounded(number) : value.toString();
  }
}
