package dev.playhead.media.manifest;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A {@code SegmentTemplate}'s URL for one representation. */
final class UrlTemplate {
  private static final Pattern IDENTIFIER =
      Pattern.compile("(Number|SubNumber|Time|Bandwidth)(?:%0?(\\d{1,2})?[diu])?");

  /** An identifier that differs among the segments, and the text before it. */
  private record Slot(String before, String identifier, int width) {}

  private final List<Slot> slots = new ArrayList<>();
  private final String tail;

  UrlTemplate(XmlElement element, String attribute, XmlElement representation) {
    String[] parts = element.attribute(attribute).orElseThrow().split("\\$", -1);
    if (parts.length % 2 == 0) {
      throw element.badAttribute(attribute, "has a $ that is not closed");
    }
    StringBuilder text = new StringBuilder(parts[0]);
    for (int i = 1; i < parts.length; i += 2) {
      Matcher identifier = IDENTIFIER.matcher(parts[i]);
      if (parts[i].isEmpty()) {
        text.append('$');
      } else if (parts[i].equals("RepresentationID")) {
        text.append(representation.attribute("id").orElse(""));
      } else if (!identifier.matches()) {
        throw element.badAttribute(attribute, "has the unknown identifier $" + parts[i] + "$");
      } else {
        int width = identifier.group(2) == null ? 1 : Integer.parseInt(identifier.group(2));
        if (parts[i].startsWith("Bandwidth")) {
          append(
              text,
              representation
                  .number("bandwidth", 0)
                  .orElseThrow(
                      () ->
                          representation.bad(
                              "the Representation has no bandwidth for $Bandwidth$")),
              width);
        } else {
          slots.add(new Slot(text.toString(), identifier.group(1), width));
          text.setLength(0);
        }
      }
      text.append(parts[i + 1]);
    }
    tail = text.toString();
  }

  boolean hasSubNumber() {
    return slots.stream().anyMatch(slot -> slot.identifier().equals("SubNumber"));
  }

  String fill(long number, long subNumber, long time) {
    StringBuilder url = new StringBuilder();
    for (Slot slot : slots) {
      long value =
          switch (slot.identifier()) {
            case "Time" -> time;
            case "SubNumber" -> subNumber;
            default -> number;
          };
      append(url.append(slot.before()), value, slot.width());
    }
    return url.append(tail).toString();
  }

  private static void append(StringBuilder text, long value, int width) {
    String digits = Long.toString(value);
    text.append("0".repeat(Math.max(0, width - digits.length()))).append(digits);
  }
}
