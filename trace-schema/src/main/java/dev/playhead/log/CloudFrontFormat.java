package dev.playhead.log;

import java.net.URL;
import java.util.function.Consumer;

/** Amazon CloudFront's standard logs, and other W3C logs of HTTP requests. Their times are UTC. */
final class CloudFrontFormat implements LogFormat {
  @Override
  public String name() {
    return "cloudfront";
  }

  @Override
  public boolean recognizes(LogFile file, ReadOptions options) {
    return W3cLines.declares(file, "x-edge-");
  }

  @Override
  public LogReader open(LogFile file, ReadOptions options, Consumer<String> assumptions) {
    HttpRequests requests = new HttpRequests(options, new Times(options, assumptions));
    return new TextReader(file, new W3cLines(row -> requests.parse(fields(row))), assumptions);
  }

  static HttpRequests.Fields fields(W3cLines.Row row) {
    return field ->
        switch (field) {
          case TIME -> row.dateAndTime() + "Z";
          case CLIENT -> row.get("c-ip");
          case FORWARDED -> row.get("x-forwarded-for");
          case USER -> row.get("cs-username");
          case AGENT -> row.get("cs(user-agent)");
          case METHOD -> row.get("cs-method");
          case URL -> row.get("cs-uri-stem", "cs-uri");
          case QUERY -> row.get("cs-uri-query");
          case HOST -> row.get("x-host-header", "cs(host)", "cs-host");
          // Other servers count it in milliseconds.
          case ELAPSED -> row.has("x-edge-location") ? row.get("time-taken") : null;
          case STATUS -> row.get("sc-status");
          case BYTES -> row.get("sc-bytes");
          case SIZE -> row.get("sc-content-len");
          case RANGE -> row.get("sc-range-start", "cs(range)");
          // After a client's abort the first says Error, and the second what the cache did.
          case CACHE -> row.get("x-edge-response-result-type", "x-edge-result-type");
          case SERVER -> row.get("x-edge-location", "s-computername", "s-ip");
          case SESSION, CMCD -> null;
        };
  }
}
