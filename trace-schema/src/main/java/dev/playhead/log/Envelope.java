package dev.playhead.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.playhead.trace.BadLine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a collector wraps around the lines of any log. */
enum Envelope {
  DOCKER("Docker"),
  CRI("CRI"),
  SYSLOG("syslog"),
  /** A hit of Elasticsearch, with its document in {@code _source}. */
  ELASTICSEARCH("Elasticsearch"),
  /** The JSON of Filebeat, Logstash, Fluentd or journald, with a whole line in one field. */
  SHIPPER("a log shipper's JSON");

  private static final String INSTANT = "\\d{4}-\\d\\d-\\d\\dT[\\d:.]{8,18}(?:Z|[-+][\\d:]{4,5})";
  private static final Pattern CRI_PREFIX =
      Pattern.compile(INSTANT + " (stdout|stderr) ([FP])(?: |$)");
  private static final Pattern RFC_3164 =
      Pattern.compile(
          "(?:<\\d{1,3}>)?(?:[A-Z][a-z]{2} [ \\d]?\\d \\d\\d:\\d\\d:\\d\\d(?:\\.\\d+)?|"
              + INSTANT
              + ") (?:([\\w.:-]{1,255}(?<!:)) )?([\\w./@-]{1,100})(?:\\[\\d+\\])?: ");
  private static final Pattern RFC_5424 =
      Pattern.compile(
          "(?:\\d+ )?<\\d{1,3}>1 \\S+ (\\S+) (\\S+) \\S+ \\S+ (?:-|(?:\\[[^\\]]*+\\]){1,20})"
              + " \uFEFF?");

  /** A message that is a log's line has a time and a request of its own. */
  private static final Pattern WHOLE_LINE =
      Pattern.compile("(?s)\\{.*\\}\\s*|(?=.*(\\d:\\d\\d:\\d\\d|\\d{10})).*(GET|HEAD|POST)\\s.*");

  /** Docker cuts longer lines into several records. */
  private static final int DOCKER_BYTES = 16_384;

  final String label;

  /**
   * What was inside.
   *
   * @param source the program or stream that wrote it
   * @param partial the line goes on in the next record
   */
  record Content(String text, String source, @Nullable String host, boolean partial) {
    static Content of(String line) {
      return new Content(line, "", null, false);
    }
  }

  Envelope(String label) {
    this.label = label;
  }

  /** The envelopes around most of the lines, from the outside in. */
  static List<Envelope> around(List<String> sample) {
    List<Envelope> found = new ArrayList<>();
    List<String> lines = sample.stream().filter(line -> !line.isBlank()).limit(40).toList();
    for (int depth = 0; depth == found.size() && depth < values().length; depth++) {
      List<String> inner = lines.stream().map(line -> open(found, line).text()).toList();
      Arrays.stream(values())
          .filter(
              envelope ->
                  2 * inner.stream().filter(line -> envelope.open(line) != null).count()
                      > inner.size())
          .findFirst()
          .ifPresent(found::add);
    }
    return found;
  }

  /** A line that lacks an envelope stays as it is. */
  static Content open(List<Envelope> envelopes, String line) {
    Content content = Content.of(line);
    for (Envelope envelope : envelopes) {
      Content inner = envelope.open(content.text());
      if (inner != null) {
        content =
            new Content(
                inner.text(),
                content.source() + inner.source(),
                inner.host() != null ? inner.host() : content.host(),
                content.partial() || inner.partial());
      }
    }
    return content;
  }

  private @Nullable Content open(String line) {
    try {
      return switch (this) {
        case DOCKER -> holds(line, "\"log\"") ? docker(Json.object(line)) : null;
        case CRI -> cri(line);
        case SYSLOG -> syslog(line);
        case ELASTICSEARCH -> holds(line, "\"_source\"") ? hit(Json.object(line)) : null;
        case SHIPPER ->
            holds(line, "\"message\"", "\"MESSAGE\"", "\"log\"", "\"textPayload\"")
                ? shipped(Json.object(line))
                : null;
      };
    } catch (BadLine e) {
      return null;
    }
  }

  private static boolean holds(String line, String... keys) {
    return line.startsWith("{") && Arrays.stream(keys).anyMatch(line::contains);
  }

  private static @Nullable Content docker(JsonNode record) {
    if (!record.path("log").isTextual() || !record.has("stream")) {
      return null;
    }
    String text = record.path("log").asText();
    boolean partial = !text.endsWith("\n") && text.getBytes(UTF_8).length >= DOCKER_BYTES;
    return new Content(
        partial ? text : withoutBreak(text), record.path("stream").asText(), null, partial);
  }

  private static @Nullable Content cri(String line) {
    Matcher prefix = CRI_PREFIX.matcher(line);
    return prefix.lookingAt()
        ? new Content(
            line.substring(prefix.end()), prefix.group(1), null, prefix.group(2).equals("P"))
        : null;
  }

  private static @Nullable Content syslog(String line) {
    Matcher prefix = RFC_3164.matcher(line);
    if (!prefix.lookingAt() && !prefix.usePattern(RFC_5424).lookingAt()) {
      return null;
    }
    // rsyslog writes a tab by its octal code.
    return new Content(
        line.substring(prefix.end()).replace("#011", "\t"),
        prefix.group(2),
        "-".equals(prefix.group(1)) ? null : prefix.group(1),
        false);
  }

  private static @Nullable Content hit(JsonNode record) {
    return record.path("_source").isObject() ? Content.of(record.path("_source").toString()) : null;
  }

  private static @Nullable Content shipped(JsonNode record) {
    String text =
        Json.text(
            record.path("message"),
            record.path("MESSAGE"),
            record.path("log"),
            record.path("textPayload"));
    String host = Json.text(record.path("host").path("name"), record.path("_HOSTNAME"));
    // A log of its own may carry JSON in its message.
    boolean isRecordItself =
        text != null
            && text.startsWith("{")
            && Stream.of("url", "uri", "request_uri", "request", "video", "video_id")
                .anyMatch(record::has);
    return text != null && !isRecordItself && WHOLE_LINE.matcher(text).matches()
        ? new Content(withoutBreak(text), "", host, false)
        : null;
  }

  private static String withoutBreak(String text) {
    return text.substring(
        0, text.length() - (text.endsWith("\r\n") ? 2 : text.endsWith("\n") ? 1 : 0));
  }
}
