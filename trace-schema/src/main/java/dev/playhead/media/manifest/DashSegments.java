package dev.playhead.media.manifest;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Lists one representation's segments in one period, from a template or a list. */
final class DashSegments {
  /** Three weeks in segments of a second. It stops a wrong count from filling the memory. */
  private static final int MAX_SEGMENTS = 2_000_000;

  private static final int MAX_PARTS = 1000;

  /** Durations in an MPD are rounded, and what that leaves over is no segment. */
  private static final double ROUNDING_SECONDS = 0.001;

  private static final Pattern RANGE = Pattern.compile("(\\d{1,18})-(\\d{1,18})?");

  /** Its length is NaN if the manifest does not tell. */
  record Period(double startSeconds, double seconds, boolean live) {}

  /** The templates or lists that apply, innermost first. Each inherits what it does not say. */
  private final List<XmlElement> sources;

  private final List<String> bases;
  private final Period period;
  private final ListedRendition.Builder rendition;
  private final XmlElement representation;
  private final @Nullable UrlTemplate template;
  private final List<XmlElement> urls;
  private final double bitrate;
  private final double timescale;
  private final long timeOffset;
  private final long firstNumber;
  private final long lastNumber;
  private long number;

  private DashSegments(
      XmlElement representation,
      List<XmlElement> sources,
      List<String> bases,
      Period period,
      ListedRendition.Builder rendition) {
    this.representation = representation;
    this.sources = sources;
    this.bases = bases;
    this.period = period;
    this.rendition = rendition;
    template =
        having("media")
            .map(source -> new UrlTemplate(source, "media", representation))
            .orElse(null);
    urls =
        sources.stream()
            .map(source -> source.children("SegmentURL"))
            .filter(present -> !present.isEmpty())
            .findFirst()
            .orElse(List.of());
    bitrate = representation.number("bandwidth", 0).map(Long::doubleValue).orElse(Double.NaN);
    timescale = number("timescale", 1).orElse(1L).doubleValue();
    timeOffset = number("presentationTimeOffset", 0).orElse(0L);
    firstNumber = number("startNumber", 0).orElse(1L);
    lastNumber =
        template == null
            ? firstNumber + urls.size() - 1
            : number("endNumber", 0).orElse(Long.MAX_VALUE);
    number = firstNumber;
  }

  /**
   * The levels are the representation, its adaptation set and its period. With only a {@code
   * SegmentBase} nothing is listed, as the index is then in the media file.
   */
  static void list(
      List<XmlElement> levels,
      List<String> bases,
      Period period,
      ListedRendition.Builder rendition) {
    levels.stream()
        .flatMap(
            level ->
                level
                    .child("SegmentTemplate")
                    .or(() -> level.child("SegmentList"))
                    .or(() -> level.child("SegmentBase"))
                    .stream())
        .map(XmlElement::name)
        .findFirst()
        .filter(kind -> !kind.equals("SegmentBase"))
        .map(kind -> levels.stream().flatMap(level -> level.child(kind).stream()).toList())
        .ifPresent(
            sources -> new DashSegments(levels.get(0), sources, bases, period, rendition).addAll());
  }

  private void addAll() {
    XmlElement source = sources.get(0);
    if (template == null && source.name().equals("SegmentTemplate")) {
      throw source.bad("the SegmentTemplate has no media");
    }
    having("initialization")
        .ifPresent(
            holder ->
                rendition.addInitialization(
                    paths(new UrlTemplate(holder, "initialization", representation).fill(0, 0, 0)),
                    null));
    child("Initialization")
        .ifPresent(
            init ->
                rendition.addInitialization(
                    paths(init.attribute("sourceURL").orElse("")), range(init, "range")));
    Optional<XmlElement> timeline = child("SegmentTimeline");
    Optional<Long> ticks = number("duration", 1);
    if (timeline.isPresent()) {
      addTimeline(timeline.get().children("S"));
    } else if (ticks.isPresent()) {
      addUntilTheEnd(source, timeOffset, ticks.get());
    } else if (urls.size() > 1 || Double.isNaN(period.seconds())) {
      throw source.bad("the " + source.name() + " has neither a duration nor a SegmentTimeline");
    } else if (number <= lastNumber) {
      add(source, timeOffset, period.seconds());
    }
  }

  private void addTimeline(List<XmlElement> entries) {
    long time = 0;
    for (int i = 0; i < entries.size(); i++) {
      XmlElement entry = entries.get(i);
      long ticks = entry.number("d", 1).orElseThrow(() -> entry.bad("the S has no duration d"));
      long repeats = entry.number("r", Long.MIN_VALUE).orElse(0L);
      time = entry.number("t", 0).orElse(time);
      if (template != null) {
        number = entry.number("n", 0).orElse(number);
      }
      if (repeats < 0 && i + 1 == entries.size()) {
        addUntilTheEnd(entry, time, ticks);
        return;
      }
      if (repeats < 0) {
        long until =
            entries
                .get(i + 1)
                .number("t", 0)
                .orElseThrow(() -> entry.bad("the S repeats until the next, which has no time t"));
        repeats = Math.floorDiv(until - time - 1, ticks);
      }
      for (long repeat = 0; repeat <= repeats && number <= lastNumber; repeat++) {
        add(entry, time, ticks / timescale);
        time += ticks;
      }
    }
  }

  /**
   * Adds even segments up to the last number or the period's end, which cuts the last one short.
   */
  private void addUntilTheEnd(XmlElement source, long from, long ticks) {
    boolean endless = Double.isNaN(period.seconds());
    if (endless && lastNumber == Long.MAX_VALUE) {
      if (period.live()) {
        return;
      }
      throw source.bad(
          "the segments have no end, as neither the MPD nor the Period has a duration");
    }
    for (long time = from; number <= lastNumber; time += ticks) {
      double left =
          endless ? Double.POSITIVE_INFINITY : period.seconds() - (time - timeOffset) / timescale;
      if (left < ROUNDING_SECONDS) {
        return;
      }
      add(source, time, Math.min(left, ticks / timescale));
    }
  }

  private void add(XmlElement source, long time, double seconds) {
    if (rendition.size() == MAX_SEGMENTS) {
      throw source.bad("the Representation has over " + MAX_SEGMENTS + " segments");
    }
    double start = Math.max(0, period.startSeconds() + (time - timeOffset) / timescale);
    if (template != null) {
      List<String> files = new ArrayList<>();
      for (long part = 1, parts = parts(source, template); part <= parts; part++) {
        files.addAll(paths(template.fill(number, part, time)));
      }
      rendition.add(files, null, start, seconds, bitrate);
    } else {
      XmlElement url = urls.get((int) (number - firstNumber));
      rendition.add(
          paths(url.attribute("media").orElse("")),
          range(url, "mediaRange"),
          start,
          seconds,
          bitrate);
    }
    number++;
  }

  /** In how many files the segment comes, which {@code $SubNumber$} counts from 1. */
  private long parts(XmlElement source, UrlTemplate media) {
    long parts =
        media.hasSubNumber() ? source.number("k", 1).or(() -> number("k", 1)).orElse(1L) : 1;
    if (parts > MAX_PARTS) {
      throw source.bad("the segment has over " + MAX_PARTS + " parts");
    }
    return parts;
  }

  private List<String> paths(String url) {
    return bases.size() == 1
        ? List.of(ManifestPaths.resolve(bases.get(0), url))
        : bases.stream().map(base -> ManifestPaths.resolve(base, url)).distinct().toList();
  }

  private static @Nullable ByteSpan range(XmlElement element, String key) {
    Optional<String> text = element.attribute(key);
    if (text.isEmpty()) {
      return null;
    }
    Matcher range = RANGE.matcher(text.get());
    if (range.matches()) {
      long start = Long.parseLong(range.group(1));
      long end = range.group(2) == null ? Long.MAX_VALUE : Long.parseLong(range.group(2)) + 1;
      if (start < end) {
        return new ByteSpan(start, end);
      }
    }
    throw element.badAttribute(key, "is not a range such as 0-999");
  }

  private Optional<XmlElement> having(String attribute) {
    return sources.stream().filter(source -> source.attribute(attribute).isPresent()).findFirst();
  }

  private Optional<Long> number(String attribute, long minimum) {
    return having(attribute).flatMap(source -> source.number(attribute, minimum));
  }

  private Optional<XmlElement> child(String name) {
    return sources.stream().flatMap(source -> source.child(name).stream()).findFirst();
  }
}
