package dev.playhead.log;

import static dev.playhead.log.LogField.ACTION;
import static dev.playhead.log.LogField.AGENT;
import static dev.playhead.log.LogField.BITRATE;
import static dev.playhead.log.LogField.BYTES;
import static dev.playhead.log.LogField.CACHE;
import static dev.playhead.log.LogField.CLIENT;
import static dev.playhead.log.LogField.COURSE;
import static dev.playhead.log.LogField.DURATION;
import static dev.playhead.log.LogField.ELAPSED;
import static dev.playhead.log.LogField.FORWARDED;
import static dev.playhead.log.LogField.FROM;
import static dev.playhead.log.LogField.HOST;
import static dev.playhead.log.LogField.LENGTH;
import static dev.playhead.log.LogField.METHOD;
import static dev.playhead.log.LogField.MIME;
import static dev.playhead.log.LogField.OBJECT;
import static dev.playhead.log.LogField.POSITION;
import static dev.playhead.log.LogField.QUERY;
import static dev.playhead.log.LogField.RANGE;
import static dev.playhead.log.LogField.RATE;
import static dev.playhead.log.LogField.REQUEST;
import static dev.playhead.log.LogField.SERVER;
import static dev.playhead.log.LogField.SESSION;
import static dev.playhead.log.LogField.SIZE;
import static dev.playhead.log.LogField.STATUS;
import static dev.playhead.log.LogField.TIME;
import static dev.playhead.log.LogField.TITLE;
import static dev.playhead.log.LogField.URL;
import static dev.playhead.log.LogField.VIDEO;
import static dev.playhead.log.LogField.VIEWER;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** What the rows of a table are, by the fields that it has. */
enum RowKind {
  /** A player's events, or whole viewings. */
  EVENTS,
  REQUESTS,
  TRACE;

  static RowKind of(Map<LogField, List<Integer>> places, List<String> names) {
    Predicate<LogField> has = places::containsKey;
    // A request has a duration too.
    boolean viewing = has.test(DURATION) && !has.test(BYTES) && !has.test(METHOD);
    if ((has.test(URL) || has.test(REQUEST))
        && !(has.test(VIDEO) && (has.test(ACTION) || viewing))) {
      return REQUESTS;
    }
    List<Integer> object = places.get(OBJECT);
    // Any table may have a column called id.
    return object != null
            && Stream.of(VIEWER, VIDEO, ACTION, SESSION, POSITION, DURATION, TITLE).noneMatch(has)
            && (!Mapping.normal(names.get(object.get(0))).equals("id")
                || has.test(SIZE)
                || has.test(BYTES)
                || names.size() == places.size())
        ? TRACE
        : EVENTS;
  }

  String plural() {
    return switch (this) {
      case EVENTS -> "a player's events or viewings";
      case REQUESTS -> "requests";
      case TRACE -> "a cache trace";
    };
  }

  /** Those that it reads. */
  Set<LogField> fields() {
    return switch (this) {
      case EVENTS ->
          Set.of(
              TIME, VIEWER, VIDEO, ACTION, POSITION, FROM, RATE, DURATION, LENGTH, BITRATE, TITLE,
              COURSE, SESSION, SERVER);
      case REQUESTS ->
          Set.of(
              TIME, VIEWER, SESSION, SERVER, URL, REQUEST, QUERY, HOST, ELAPSED, METHOD, STATUS,
              BYTES, SIZE, RANGE, CLIENT, FORWARDED, AGENT, CACHE, MIME, VIDEO, TITLE);
      case TRACE -> Set.of(TIME, OBJECT, SIZE, BYTES);
    };
  }

  /** It needs one field of each list. */
  List<List<LogField>> needs() {
    return switch (this) {
      case EVENTS ->
          List.of(
              List.of(TIME), List.of(VIEWER, SESSION), List.of(VIDEO), List.of(ACTION, DURATION));
      case REQUESTS -> List.of(List.of(TIME));
      case TRACE -> List.of();
    };
  }

  /** What is taken for granted of a table that has only those fields. */
  List<String> assumptions(Predicate<LogField> has) {
    List<String> all = new ArrayList<>();
    boolean sized = has.test(BYTES) || has.test(SIZE);
    if (this == EVENTS && !has.test(POSITION)) {
      all.add("the log has no positions, so playback starts at the beginning and runs on (--map)");
    }
    if (this == REQUESTS && !sized) {
      all.add(HttpRequests.NO_BYTES);
    }
    if (this == REQUESTS && !has.test(STATUS)) {
      all.add(HttpRequests.NO_STATUS);
    }
    if (this == TRACE) {
      all.add(
          "it is a cache trace, which has objects but no viewers"
              + (sized ? "" : ", and each object has one byte"));
    }
    if (this == TRACE && !has.test(TIME)) {
      all.add(
          "the trace has no times, so it is replayed in the order of its lines, and has no rates");
    }
    return all;
  }
}
