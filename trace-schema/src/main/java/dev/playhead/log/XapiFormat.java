package dev.playhead.log;

import com.fasterxml.jackson.databind.JsonNode;
import dev.playhead.objects.Urls;
import dev.playhead.trace.Action;
import dev.playhead.trace.BadLine;
import dev.playhead.trace.EventBuilder;
import dev.playhead.trace.LineOutcome;
import dev.playhead.trace.Skip;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Statements of the xAPI Video Profile, as JSON lines, an array or a query result. */
final class XapiFormat implements LogFormat {
  private static final String EXTENSIONS = "https://w3id.org/xapi/video/extensions/";
  private static final Map<String, Action> VERBS =
      Map.of(
          "played",
          Action.PLAY,
          "paused",
          Action.PAUSE,
          "seeked",
          Action.SEEK,
          "completed",
          Action.HEARTBEAT,
          "terminated",
          Action.STOP,
          "initialized",
          Action.LOAD,
          "interacted",
          Action.RATE);

  @Override
  public String name() {
    return "xapi";
  }

  @Override
  public boolean recognizes(LogFile file, ReadOptions options) {
    return Json.objects(file.sample().stream())
        .anyMatch(statement -> statement.has("actor") && statement.path("verb").has("id"));
  }

  @Override
  public LogReader open(LogFile file, ReadOptions options, AssumptionSink assumptions) {
    Times times = new Times(options, assumptions);
    return new TextReader(file, line -> parse(Json.object(line), times), assumptions);
  }

  private static LineOutcome parse(JsonNode statement, Times times) {
    String verb = Json.text(statement.path("verb").path("id"));
    if (verb == null) {
      throw new BadLine("the statement has no verb");
    }
    Action known = VERBS.get(verb.substring(verb.lastIndexOf('/') + 1));
    JsonNode definition = statement.path("object").path("definition");
    String type = Json.text(definition.path("type"));
    double rate = Numbers.POINT.rate(extension(statement, "speed"));
    // Courses and quizzes are completed and initialized too.
    if (!verb.contains("/video/")
        && !(type == null ? known != null : type.endsWith("video") || type.endsWith("media"))) {
      return Skip.NOT_PLAYBACK;
    }
    Action action =
        known == null || (known == Action.RATE && Double.isNaN(rate)) ? Action.LOAD : known;
    double position =
        Numbers.POINT.seconds(
            "position", extension(statement, action == Action.SEEK ? "time-to" : "time"));
    if (action == Action.SEEK && Double.isNaN(position)) {
      throw new BadLine("the seek has no time-to");
    }
    return new EventBuilder(
            times.micros(
                Json.text(
                    statement.path("timestamp"),
                    statement.path("@timestamp"),
                    statement.path("stored"))),
            actor(statement.path("actor")),
            Urls.withoutTokens(Json.text(statement.path("object").path("id"))),
            action)
        // Players report 0 once they have been torn down.
        .position(action == Action.STOP && position == 0 ? Double.NaN : position)
        .from(Numbers.POINT.seconds("time-from", extension(statement, "time-from")))
        .length(Numbers.POINT.seconds("length", extension(statement, "length")))
        .rate(rate)
        .session(extension(statement, "session-id"))
        .title(Json.first(definition.path("name")))
        .course(course(statement))
        .recordId(Json.text(statement.path("id")));
  }

  private static @Nullable String course(JsonNode statement) {
    for (JsonNode activities : statement.path("context").path("contextActivities")) {
      for (JsonNode activity : activities.isArray() ? activities : List.of(activities)) {
        if (activity.path("definition").path("type").asText().endsWith("/course")) {
          return Urls.withoutTokens(Json.text(activity.path("id")));
        }
      }
    }
    return null;
  }

  private static @Nullable String actor(JsonNode actor) {
    String account = Json.text(actor.path("account").path("name"));
    return account != null
        ? account + "@" + actor.path("account").path("homePage").asText()
        : Json.text(actor.path("mbox"), actor.path("mbox_sha1sum"), actor.path("openid"));
  }

  private static @Nullable String extension(JsonNode statement, String name) {
    return Json.text(
        statement.path("result").path("extensions").path(EXTENSIONS + name),
        statement.path("context").path("extensions").path(EXTENSIONS + name));
  }
}
