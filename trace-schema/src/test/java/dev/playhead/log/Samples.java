package dev.playhead.log;

import dev.playhead.trace.Micros;
import java.time.Instant;

/** A few valid lines of each text format, made up for these tests. */
final class Samples {
  static final String NGINX =
      "203.0.113.5 - - [14/Mar/2024:09:00:00 +0100] \"GET /film/720p/seg-3.ts?token=secret"
          + " HTTP/1.1\" 200 5000 \"-\" \"Player/1.0\"\n";
  static final String CLOUDFRONT =
      """
      #Version: 1.0
      #Fields: date time x-edge-location sc-bytes c-ip cs-method cs-uri-stem sc-status cs(User-Agent) cs-uri-query x-edge-result-type sc-content-len
      2024-03-14\t09:00:00\tLHR3\t5400\t203.0.113.5\tGET\t/my%2520film/3.ts\t200\tPlayer\tCMCD=d%253D2000%252Csid%253D%2522s%2522\tRefreshHit\t5000
      2024-03-14\t09:00:01\tLHR3\t0\t203.0.113.5\tGET\t/my%2520film/4.ts\t000\tPlayer\t-\tError\t-
      """;
  static final String WOWZA =
      """
      #Fields: date\ttime\ttz\tx-event\tx-category\tc-ip\tc-client-id\tx-spos\tx-sname\tx-comment
      2024-03-14\t09:00:00\tCET\tconnect\tsession\t203.0.113.5\t7\t-\t-\ta value with spaces
      2024-03-14\t09:00:00\tCET\tplay\tstream\t203.0.113.5\t7\t0\tfilm.mp4?token=secret\t-
      #Fields: x-event\tdate\ttime\ttz\tc-ip\tc-client-id\tx-spos\tx-sname
      seek\t2024-03-14\t09:01:00\tCET\t203.0.113.5\t7\t40000\tfilm.mp4
      stop\t2024-03-14\t09:01:30\tCET\t203.0.113.5\t7\t70000\tfilm.mp4
      """;
  static final String WINDOWS_MEDIA =
      """
      #Software: Windows Media Services
      #Fields: c-ip date time cs-uri-stem c-starttime x-duration c-rate c-status filelength
      203.0.113.5 2024-03-14 09:00:00 /film.wmv 0 60 1 200 600
      203.0.113.5 2024-03-14 09:01:00 /film.wmv 60 4 -5 200 600
      203.0.113.5 2024-03-14 09:01:04 /film.wmv 40 30 1 200 600
      """;
  static final String ACTIONS =
      "# Number of clients\n"
          + "1\n"
          + "# Number of objects and object lengths\n"
          + "1\n"
          + "film\t600\n"
          + "# Start of actions\n"
          + "0\tu\tfilm\tseek\t0\trestart\n"
          + "9.5\tu\tfilm\tpause\n"
          + "20\tu\tfilm\tseek\t590\t\n"
          + "90\tu\tfilm\tstop\n";
  static final String CSV =
      "time,viewer,video,action,position,rate\n"
          + "2024-03-14 09:00:00,u,\"a, b\",play,0:10,1.5x\n"
          + "14/03/2024 09:01,u,\"a, b\",stop,70.5,\n";
  static final String JSON =
      "{\"time\":1710406800.5,\"client\":\"203.0.113.5\",\"url\":\"/f/media_w1_3.ts\",\"status\":200,\"bytes\":5000,\"cache\":\"MISS,"
          + " HIT\"}\n";

  private Samples() {}

  static String edx(double second, String type, String event) {
    return "{\"username\":\"u\",\"event_source\":\"browser\",\"event_type\":\"%s\",\"time\":\"%s\",\"context\":{\"course_id\":\"c\"},\"event\":\"%s\"}\n"
        .formatted(type, time(second), ("{\"id\":\"v\"," + event + "}").replace("\"", "\\\""));
  }

  static String xapi(double second, String verb, String extensions) {
    return "{\"id\":\"%s%s\",\"actor\":{\"mbox\":\"mailto:u@example.org\"},\"verb\":{\"id\":\"https://w3id.org/xapi/video/verbs/%s\"},\"object\":{\"id\":\"v\"},\"timestamp\":\"%s\",\"result\":{\"extensions\":{%s}}}\n"
        .formatted(
            verb,
            second,
            verb,
            time(second),
            extensions.replaceAll("([a-z-]+)=", "\"https://w3id.org/xapi/video/extensions/$1\":"));
  }

  private static Instant time(double second) {
    return Micros.toInstant(Micros.of(1_710_406_800 + second));
  }
}
