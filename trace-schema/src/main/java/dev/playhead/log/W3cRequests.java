package dev.playhead.log;

import dev.playhead.trace.LineOutcome;
import java.net.URL;
import org.jspecify.annotations.Nullable;

/**
 * The HTTP requests of a W3C extended log, as CloudFront and IIS write them. Their times are UTC,
 * unless the log says otherwise.
 */
record W3cRequests(HttpRequests requests, AssumptionSink assumptions) {
  LineOutcome parse(W3cLines.Row row) {
    if (!row.has("sc-bytes") && !row.has("sc-content-len")) {
      assumptions.accept(HttpRequests.NO_BYTES);
    }
    if (!row.has("sc-status")) {
      assumptions.accept(HttpRequests.NO_STATUS);
    }
    return requests.parse(
        HttpRequests.Fields.ofTexts(
            field ->
                switch (field) {
                  case TIME ->
                      row.has("time") && (row.has("date") || !row.has("timestamp(ms)"))
                          ? row.dateAndTime() + (row.zone().isEmpty() ? "Z" : row.zone())
                          : row.has("timestamp(ms)") || row.has("timestamp")
                              ? row.get("timestamp(ms)", "timestamp")
                              : row.get("date-local") + " " + row.get("time-local");
                  case CLIENT -> row.get("c-ip");
                  case FORWARDED -> row.get("x-forwarded-for", "cs(x-forwarded-for)", "originalip");
                  case USER -> row.get("cs-username");
                  case AGENT -> row.get("cs(user-agent)");
                  case METHOD -> row.get("cs-method");
                  case URL -> row.get("cs-uri-stem", "cs-uri");
                  case QUERY -> row.get("cs-uri-query");
                  case HOST -> row.get("x-host-header", "cs(host)", "cs-host");
                  case ELAPSED -> elapsed(row);
                  case STATUS -> row.get("sc-status");
                  case BYTES -> row.get("sc-bytes");
                  case SIZE -> row.get("sc-content-len");
                  case RANGE -> row.get("sc-range-start", "cs(range)");
                  // After a client's abort the second says Error, and the first what the cache did.
                  case CACHE -> row.get("x-edge-response-result-type", "x-edge-result-type");
                  case SERVER -> row.get("x-edge-location", "s-computername", "s-ip");
                  case MIME -> row.get("sc-content-type");
                  case SESSION, VIDEO, CMCD -> null;
                }));
  }

  /** CloudFront counts seconds and IIS milliseconds. Other servers do either. */
  private static @Nullable String elapsed(W3cLines.Row row) {
    if (row.has("x-edge-location")) {
      return row.get("time-taken");
    }
    String millis =
        row.software().contains("Internet Information Se")
            ? row.get("time-taken")
            : row.get("timetakenms");
    return millis == null ? null : millis + "e-3";
  }
}
