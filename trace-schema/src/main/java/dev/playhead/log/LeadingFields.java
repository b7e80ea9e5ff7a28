package dev.playhead.log;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Brings a line into the order of the combined format, if it has other fields before its request.
 * They go to its end, where {@link AddedFields} knows them.
 */
final class LeadingFields {
  private static final Pattern REQUEST = Pattern.compile("\"[^\"]*+\" \\d{3} (?:\\d+|-)(?= |$)");
  private static final Pattern FIELD = Pattern.compile("\\[[^\\]]*+\\](?= )|\"[^\"]*+\"|\\S+");
  private static final Pattern TIME =
      Pattern.compile("\\[(?:\\d\\d/\\w{3}/\\d{4}:|\\d{4}-\\d\\d-\\d\\dT).*");
  private static final Pattern ADDRESS = Pattern.compile(Addresses.BARE + "|\\d[\\d.]+:\\d+");
  private static final int MOST_FIELDS = 16;

  private LeadingFields() {}

  /** Null if no address and time come before the request. */
  static @Nullable String rearrange(String line) {
    List<String> head = new ArrayList<>();
    Matcher request = REQUEST.matcher(line);
    Matcher field = FIELD.matcher(line);
    while (field.find() && head.size() < MOST_FIELDS) {
      if (request.region(field.start(), line.length()).lookingAt()) {
        return rearrange(head, line.substring(field.start()));
      }
      head.add(field.group());
    }
    return null;
  }

  private static @Nullable String rearrange(List<String> head, String rest) {
    List<String> times = head.stream().filter(TIME.asMatchPredicate()).toList();
    if (times.size() != 1) {
      return null;
    }
    int time = head.indexOf(times.get(0));
    // The format has the client, a dash and the user before the time.
    boolean usual =
        time >= 3
            && head.get(time - 2).equals("-")
            && ADDRESS.matcher(head.get(time - 3)).matches();
    int client = usual ? time - 3 : first(head, ADDRESS.asMatchPredicate());
    if (client < 0) {
      return null;
    }
    String start =
        head.get(client) + " - " + (usual ? head.get(time - 1) : "-") + " " + head.get(time) + " ";
    List<String> others =
        IntStream.range(0, head.size())
            .filter(
                place ->
                    place != time && place != client && !(usual && place > client && place < time))
            .mapToObj(head::get)
            .collect(Collectors.toCollection(ArrayList::new));
    int host =
        usual && client == 1 && isHost(head.get(0))
            ? 0
            : first(others, AddedFields.HOST.asMatchPredicate());
    String front = host < 0 ? "" : others.remove(host) + " ";
    return front
        + start
        + rest
        + others.stream().map(other -> " " + other).collect(Collectors.joining());
  }

  /** Whether a lone field before the client can be a virtual host. */
  private static boolean isHost(String field) {
    return !field.matches("\\d+(?:\\.\\d+)?|bytes=.*")
        && !AddedFields.CACHE_STATUS.matcher(field).matches();
  }

  private static int first(List<String> fields, Predicate<String> wanted) {
    return IntStream.range(0, fields.size())
        .filter(place -> wanted.test(fields.get(place)))
        .findFirst()
        .orElse(-1);
  }
}
