package dev.playhead.log;

import dev.playhead.objects.Urls;
import dev.playhead.trace.Action;
import dev.playhead.trace.BadLine;
import dev.playhead.trace.Event;
import dev.playhead.trace.EventBuilder;
import dev.playhead.trace.LineOutcome;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Skip;
import java.util.Locale;
import java.util.Map;

/**
 * The W3C extended logs of streaming servers: Wowza's events, and Windows Media's row for each
 * stretch.
 */
final class W3cFormat implements LogFormat {
  private static final Map<String, Action> EVENTS =
      Map.of(
          "play",
          Action.PLAY,
          "unpause",
          Action.PLAY,
          "pause",
          Action.PAUSE,
          "seek",
          Action.SEEK,
          "stop",
          Action.STOP);

  @Override
  public String name() {
    return "w3c";
  }

  @Override
  public boolean recognizes(LogFile file, ReadOptions options) {
    return W3cLines.declares(file, "date");
  }

  @Override
  public LogReader open(LogFile file, ReadOptions options, AssumptionSink assumptions) {
    Times times = new Times(options, assumptions);
    W3cRequests requests =
        new W3cRequests(new HttpRequests(options, times, assumptions), assumptions);
    W3cLines lines =
        new W3cLines(
            row -> {
              if (row.has("x-event")) {
                assumptions.accept(
                    "Wowza's x-spos is in milliseconds, and on a seek it is the target");
                return wowza(row, times);
              }
              return row.has("x-duration") ? stretch(row, times) : requests.parse(row);
            });
    return new TextReader(file, lines, assumptions);
  }

  private static LineOutcome wowza(W3cLines.Row row, Times times) {
    Action action = EVENTS.get(String.valueOf(row.get("x-event")));
    String category = row.get("x-category");
    if (action == null || (category != null && !category.equals("stream"))) {
      return Skip.NOT_PLAYBACK;
    }
    String zone = row.get("tz");
    double position = Numbers.POINT.number("x-spos", row.get("x-spos")) / 1000;
    if (action == Action.SEEK && Double.isNaN(position)) {
      throw new BadLine("the seek has no x-spos");
    }
    return new EventBuilder(
            times.micros(row.dateAndTime() + (zone == null ? "" : " " + zone)),
            row.get("c-ip", "c-client-id"),
            Urls.withoutTokens(row.get("x-sname", "x-ctx")),
            action)
        .position(action == Action.STOP && position == 0 ? Double.NaN : position)
        .length(Numbers.POINT.number("x-file-length", row.get("x-file-length")))
        .session(row.get("c-client-id"))
        .server(row.get("s-ip"));
  }

  private static LineOutcome stretch(W3cLines.Row row, Times times) {
    String status = row.get("c-status");
    if (status != null && !status.startsWith("2")) {
      return Skip.NOT_SERVED;
    }
    double duration = Numbers.POINT.number("x-duration", row.get("x-duration"));
    if (Double.isNaN(duration)) {
      throw new BadLine("x-duration is missing");
    }
    String url = row.get("cs-uri-stem", "cs-url");
    String video =
        url == null ? null : Urls.path(url).replace(Urls.QUESTION_MARK, '?').replaceFirst("^/", "");
    // Anonymous players share one id, or draw a new one each time, under this prefix.
    String player = row.get("c-playerid");
    String viewer =
        player == null || player.toUpperCase(Locale.ROOT).startsWith("{3300AD50")
            ? row.get("c-ip")
            : player;
    double start = Numbers.POINT.number("c-starttime", row.get("c-starttime"));
    // QuickTime's server puts the Unix time of the start where the others put a position.
    boolean quickTime = row.software().matches("(?i).*(QTSS|DSS|QuickTime|Darwin).*");
    long time =
        quickTime && start > Event.LONGEST_SECONDS
            ? Micros.of(start)
            : times.micros(row.dateAndTime() + row.zone());
    return new EventBuilder(time, viewer, video, Action.VIEW)
        .position(quickTime ? Double.NaN : start)
        .duration(duration)
        .rate(Numbers.POINT.rate(row.get("c-rate")))
        .length(Numbers.POINT.number("filelength", row.get("filelength")))
        .server(row.get("s-ip"));
  }
}
