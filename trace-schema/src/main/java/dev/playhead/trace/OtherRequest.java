package dev.playhead.trace;

import static java.util.Objects.requireNonNull;

import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The facts of an HTTP line that is no served request for media. Until it is written it travels as
 * an {@link Event} without a video, so that copies and appends treat it like any other line.
 *
 * @param kind what it asked for: {@code media}, {@code playlist}, {@code key} or {@code other}
 * @param video with {@code rendition}, the reading of a request for media that failed
 */
public record OtherRequest(
    long timeMicros,
    String viewer,
    @Nullable String logSession,
    @Nullable String server,
    String kind,
    int status,
    @Nullable Long sentBytes,
    double elapsedSeconds,
    @Nullable Boolean cacheHit,
    @Nullable String cacheStatus,
    @Nullable Boolean robot,
    long urlKey,
    String format,
    int input,
    long line,
    @Nullable String address,
    @Nullable String agent,
    @Nullable String video,
    @Nullable String rendition) {

  public static OtherRequest of(Event event) {
    return new OtherRequest(
        event.timeMicros(),
        event.viewer(),
        event.logSession(),
        event.server(),
        requireNonNull(event.rendition()),
        requireNonNull(event.status()),
        event.sentBytes(),
        event.elapsedSeconds(),
        event.cacheHit(),
        event.cacheStatus(),
        event.robot(),
        requireNonNull(event.urlKey()),
        event.format(),
        event.input(),
        event.line(),
        event.address(),
        event.agent(),
        event.title(),
        event.course());
  }

  public Event toEvent() {
    return EventBuilder.of(this).toEvent(format, input, line, UnaryOperator.identity());
  }
}
