package dev.playhead.workload.adaptive;

import static java.util.stream.Collectors.joining;

import dev.playhead.api.InputException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A URL with fields, such as {@code /vod/{title}/{rendition}/seg-{number:5}.ts?token={token}}. It
 * begins with a path, or with {@code https://} and a host.
 */
public final class UrlTemplate implements Serializable {
  private static final long serialVersionUID = 1;
  private static final Pattern START = Pattern.compile("(https?://)[^/?]+/|/");
  private static final Pattern FIELD = Pattern.compile("\\{([^{}:]*)(?::(\\d{1,2}))?}");
  private static final Pattern FORBIDDEN = Pattern.compile("[^\\w\\-.~:/?\\[\\]@!$&'()*+,;=%|]");

  private final List<Slot> slots;
  private final String tail;
  private final boolean hasHost;

  /** A field, the text before it, and the width to which zeros pad it. */
  private record Slot(String before, UrlField field, int width) implements Serializable {}

  private UrlTemplate(List<Slot> slots, String tail, boolean hasHost) {
    this.slots = slots;
    this.tail = tail;
    this.hasHost = hasHost;
  }

  public static UrlTemplate parse(String text) {
    Matcher start = START.matcher(text);
    if (!start.lookingAt()) {
      throw new InputException("'" + text + "' must begin with / or with https://HOST/.");
    }
    boolean hasHost = start.group(1) != null;
    int from = hasHost ? start.end(1) : 0;
    List<Slot> slots = new ArrayList<>();
    Matcher field = FIELD.matcher(text);
    while (field.find()) {
      slots.add(
          new Slot(
              literal(text.substring(from, field.start())),
              field(field.group(1)),
              field.group(2) == null ? 0 : Integer.parseInt(field.group(2))));
      from = field.end();
    }
    return new UrlTemplate(List.copyOf(slots), literal(text.substring(from)), hasHost);
  }

  /** This template, if it has a field of that role. */
  public UrlTemplate with(UrlField.Role role, String reason) {
    if (slots.stream().noneMatch(slot -> slot.field().role() == role)) {
      throw new InputException(
          "it needs one of " + fields(field -> field.role() == role) + ", " + reason + ".");
    }
    return this;
  }

  /** This template, if it has no field of that role. */
  public UrlTemplate without(UrlField.Role role, String reason) {
    for (Slot slot : slots) {
      if (slot.field().role() == role) {
        throw new InputException("it cannot have {" + slot.field().key() + "}, " + reason + ".");
      }
    }
    return this;
  }

  boolean hasHost() {
    return hasHost;
  }

  /** The host, if there is one, then the path and the query. */
  String url(Function<UrlField, String> values) {
    return fill(values, true);
  }

  /** The same, with the viewer's fields left in their braces. */
  String object(Function<UrlField, String> values) {
    return fill(values, false);
  }

  private String fill(Function<UrlField, String> values, boolean withViewer) {
    StringBuilder url = new StringBuilder();
    for (Slot slot : slots) {
      url.append(slot.before());
      if (withViewer || slot.field().role() != UrlField.Role.VIEWER) {
        String value = values.apply(slot.field());
        url.append("0".repeat(Math.max(0, slot.width() - value.length()))).append(value);
      } else {
        url.append('{').append(slot.field().key()).append('}');
      }
    }
    return url.append(tail).toString();
  }

  private static String literal(String text) {
    Matcher forbidden = FORBIDDEN.matcher(text);
    if (forbidden.find()) {
      throw new InputException(
          "a URL cannot hold '" + forbidden.group() + "'. A field is written as {number}.");
    }
    return text;
  }

  private static UrlField field(String key) {
    return Arrays.stream(UrlField.values())
        .filter(field -> field.key().equals(key))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "{" + key + "} is not a field. The fields are " + fields(field -> true) + "."));
  }

  private static String fields(Predicate<UrlField> wanted) {
    return Arrays.stream(UrlField.values())
        .filter(wanted)
        .map(field -> "{" + field.key() + "}")
        .collect(joining(", "));
  }
}
