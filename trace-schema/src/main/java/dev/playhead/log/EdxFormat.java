package dev.playhead.log;

import com.fasterxml.jackson.databind.JsonNode;
import dev.playhead.trace.Action;
import dev.playhead.trace.BadLine;
import dev.playhead.trace.EventBuilder;
import dev.playhead.trace.LineOutcome;
import dev.playhead.trace.Skip;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Open edX tracking logs: the video events of the browser and of the mobile apps. */
final class EdxFormat implements LogFormat {
  private static final Map<String, Action> ACTIONS =
      Map.ofEntries(
          Map.entry("play_video", Action.PLAY),
          Map.entry("edx.video.played", Action.PLAY),
          Map.entry("pause_video", Action.PAUSE),
          Map.entry("edx.video.paused", Action.PAUSE),
          Map.entry("stop_video", Action.STOP),
          Map.entry("edx.video.stopped", Action.STOP),
          Map.entry("seek_video", Action.SEEK),
          Map.entry("edx.video.position.changed", Action.SEEK),
          Map.entry("edx.video.seeked", Action.SEEK),
          Map.entry("speed_change_video", Action.RATE),
          Map.entry("load_video", Action.LOAD),
          Map.entry("edx.video.loaded", Action.LOAD));

  @Override
  public String name() {
    return "edx";
  }

  @Override
  public boolean recognizes(LogFile file, ReadOptions options) {
    return Json.objects(file.sample().stream())
        .anyMatch(
            line ->
                action(line) != null
                    ? line.has("event") || line.has("data")
                    : line.has("event_type") && line.has("event_source"));
  }

  @Override
  public LogReader open(LogFile file, ReadOptions options, AssumptionSink assumptions) {
    Times times = new Times(options, assumptions);
    return new TextReader(file, line -> parse(Json.object(line), times), assumptions);
  }

  private static @Nullable Action action(JsonNode line) {
    return ACTIONS.getOrDefault(
        line.path("event_type").asText(), ACTIONS.get(line.path("name").asText()));
  }

  private static LineOutcome parse(JsonNode line, Times times) {
    Action action = action(line);
    if (action == null) {
      return Skip.NOT_PLAYBACK;
    }
    JsonNode context = line.path("context");
    JsonNode payload = line.has("event") ? line.path("event") : line.path("data");
    JsonNode event = payload.isTextual() ? Json.object(payload.asText()) : payload;
    String viewer =
        Json.text(
            line.path("username"),
            context.path("username"),
            context.path("user_id"),
            line.path("session"),
            context.path("session"),
            line.path("ip"));
    String video = Json.text(event.path("id"), event.path("module_id"));
    String course = Json.text(context.path("course_id"));
    // The same video id occurs in different courses.
    EventBuilder draft =
        new EventBuilder(
                times.micros(Json.text(line.path("time"), line.path("timestamp"))),
                viewer,
                video == null || course == null ? video : course + "/" + video,
                action)
            .course(course)
            .length(Json.seconds("duration", event.path("duration")))
            .rate(Numbers.POINT.rate(Json.text(event.path("new_speed"))));
    if (action != Action.SEEK) {
      return draft.position(
          Json.seconds("position", event.path("currentTime"), event.path("current_time")));
    }
    double from = Json.seconds("old_time", event.path("old_time"));
    double to = Json.seconds("new_time", event.path("new_time"));
    if (Double.isNaN(to)) {
      throw new BadLine("the seek has no new_time");
    }
    // Until mid-2014 old_time repeated new_time. A skip back near the start aims below zero.
    return draft.position(Math.max(0, to)).from(from == to ? Double.NaN : from);
  }
}
