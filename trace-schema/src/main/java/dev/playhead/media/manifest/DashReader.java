package dev.playhead.media.manifest;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Makes a title of an MPD. Representations with the same id in several periods are one rendition.
 */
final class DashReader {
  private static final Pattern TEXT_OR_IMAGE =
      Pattern.compile("text.*|image.*|application/ttml.*|stpp.*|wvtt");
  private static final Pattern AUDIO = Pattern.compile("audio.*");
  private static final String TRICK_MODE = "http://dashif.org/guidelines/trickmode";

  private record RenditionId(String name, boolean audio) {}

  private final Map<RenditionId, ListedRendition.Builder> builders = new LinkedHashMap<>();

  private DashReader() {}

  static Title read(String path, byte[] content) {
    XmlElement mpd = XmlElement.parse(path, content);
    if (!mpd.name().equals("MPD")) {
      throw mpd.bad("a DASH manifest begins with MPD, not with " + mpd.name());
    }
    boolean live = mpd.attribute("type").orElse("static").equals("dynamic");
    Optional<Double> length = mpd.seconds("mediaPresentationDuration");
    List<String> bases = bases(List.of(path), mpd);
    List<XmlElement> periods = mpd.children("Period");
    DashReader reader = new DashReader();
    double end = 0;
    for (int i = 0; i < periods.size(); i++) {
      XmlElement period = periods.get(i);
      double start = period.seconds("start").orElse(end);
      if (Double.isNaN(start)) {
        if (live) {
          break; // It is announced, and has not begun.
        }
        throw period.bad("the Period has no start, and the one before it no duration");
      }
      Optional<Double> next = i + 1 < periods.size() ? periods.get(i + 1).seconds("start") : length;
      end =
          period
              .seconds("duration")
              .map(seconds -> start + seconds)
              .or(() -> next)
              .orElse(Double.NaN);
      reader.readPeriod(
          period, bases(bases, period), new DashSegments.Period(start, end - start, live));
    }
    List<ListedRendition> renditions = new ArrayList<>();
    reader.builders.forEach(
        (id, builder) -> {
          if (builder.size() > 0) {
            renditions.add(builder.build(id.name(), id.audio()));
          }
        });
    double listedEnd = renditions.stream().mapToDouble(ListedRendition::endSeconds).max().orElse(0);
    return new Title(
        path, live ? Double.NaN : length.orElse(Double.isNaN(end) ? listedEnd : end), renditions);
  }

  private void readPeriod(XmlElement period, List<String> bases, DashSegments.Period times) {
    for (XmlElement set : period.children("AdaptationSet")) {
      for (XmlElement representation : set.children("Representation")) {
        if (isOfType(TEXT_OR_IMAGE, set, representation) || isTrickMode(set)) {
          continue;
        }
        String id =
            representation
                .attribute("id")
                .orElseThrow(() -> representation.bad("the Representation has no id"));
        ListedRendition.Builder builder =
            builders.computeIfAbsent(
                new RenditionId(id, isOfType(AUDIO, set, representation)),
                unused -> new ListedRendition.Builder());
        DashSegments.list(
            List.of(representation, set, period),
            bases(bases(bases, set), representation),
            times,
            builder);
      }
    }
  }

  private static boolean isOfType(Pattern type, XmlElement set, XmlElement representation) {
    return Stream.of("contentType", "mimeType", "codecs")
        .flatMap(key -> representation.attribute(key).or(() -> set.attribute(key)).stream())
        .anyMatch(type.asMatchPredicate());
  }

  private static boolean isTrickMode(XmlElement set) {
    return set.children("EssentialProperty").stream()
        .anyMatch(property -> property.attribute("schemeIdUri").orElse("").equals(TRICK_MODE));
  }

  /** Several {@code BaseURL}s are places that serve the same segments. */
  private static List<String> bases(List<String> outer, XmlElement element) {
    List<XmlElement> declared = element.children("BaseURL");
    return declared.isEmpty()
        ? outer
        : outer.stream()
            .flatMap(base -> declared.stream().map(url -> ManifestPaths.resolve(base, url.text())))
            .distinct()
            .toList();
  }
}
