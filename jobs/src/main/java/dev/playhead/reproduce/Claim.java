package dev.playhead.reproduce;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.playhead.row.ClaimRow;
import dev.playhead.trace.Units;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** One finding of a paper. No two claims rest on the same comparison. */
record Claim(String claim, String published, String measured, Evidence evidence) {

  /**
   * Each {@code {}} takes the next value. Numbers get three digits, and samples give their mean.
   */
  static String text(String template, Object... values) {
    Iterator<Object> next = List.of(values).iterator();
    return Pattern.compile("\\{\\}").matcher(template).replaceAll(slot -> format(next.next()));
  }

  /**
   * The row of one claim, given under each reading by name. A stand-in can show the direction of an
   * effect, but its size follows from our own choices.
   */
  static ClaimRow row(Paper paper, Map<String, Claim> readings) {
    Claim first = readings.values().iterator().next();
    Map<ClaimRow.Verdict, List<String>> byVerdict =
        readings.keySet().stream()
            .collect(
                Collectors.groupingBy(
                    name -> requireNonNull(readings.get(name)).evidence.verdict(),
                    LinkedHashMap::new,
                    Collectors.toList()));
    ClaimRow.Verdict verdict =
        byVerdict.size() > 1 ? ClaimRow.Verdict.DEPENDS : first.evidence.verdict();
    String measured =
        byVerdict.size() == 1
            ? first.measured + first.grounds()
            : byVerdict.entrySet().stream()
                .map(
                    result -> {
                      Claim example = requireNonNull(readings.get(result.getValue().get(0)));
                      return "'"
                          + word(result.getKey())
                          + "' with "
                          + String.join(", or ", result.getValue())
                          + ": "
                          + example.measured
                          + example.grounds();
                    })
                .collect(joining(". "));
    return new ClaimRow(
        paper.name(),
        first.claim,
        first.published,
        measured,
        paper.hasStandIn() && first.evidence.isAboutSize() ? ClaimRow.Verdict.UNTESTABLE : verdict,
        first.evidence instanceof Evidence.Numbers ? "number" : "ordering",
        paper.hasStandIn() ? word(verdict) : null);
  }

  private static String word(ClaimRow.Verdict verdict) {
    return verdict.name().toLowerCase(Locale.ROOT);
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
