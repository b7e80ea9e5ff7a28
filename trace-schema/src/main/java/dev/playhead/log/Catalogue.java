package dev.playhead.log;

import static java.util.stream.Collectors.joining;

import dev.playhead.api.InputException;
import dev.playhead.trace.BadLine;
import dev.playhead.trace.Event;
import dev.playhead.trace.LineOutcome;
import dev.playhead.trace.Skip;
import dev.playhead.trace.Units;
import dev.playhead.trace.VideoFacts;
import java.io.IOException;
import java.io.Serializable;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The user's list of videos with their titles, lengths and bitrates, read from a delimited file.
 */
public record Catalogue(Map<String, VideoFacts> videos) implements Serializable {
  /** In bit/s. A lower number is in another unit. */
  static final double LEAST_BITRATE = 16_000;

  public static Catalogue of(Collection<VideoFacts> videos) {
    return new Catalogue(
        videos.stream().collect(Collectors.toMap(VideoFacts::video, facts -> facts)));
  }

  public static Catalogue read(
      LogFile file, String name, ReadOptions options, Consumer<String> assumptions)
      throws IOException {
    Mapping mapping = new Mapping(Map.of());
    CsvLayout layout =
        CsvLayout.find(file, ReadOptions.DETECT)
            .filter(found -> mapping.bind(found.names()).containsKey(LogField.VIDEO))
            .orElseThrow(
                () ->
                    new InputException(
                        name
                            + ": a catalogue needs a header with the column video and at least one"
                            + " of title, length, bitrate and course."));
    Map<LogField, Integer> places = new EnumMap<>(LogField.class);
    mapping.bind(layout.names()).forEach((field, bound) -> places.putIfAbsent(field, bound.get(0)));
    places
        .keySet()
        .retainAll(
            Set.of(
                LogField.VIDEO,
                LogField.TITLE,
                LogField.LENGTH,
                LogField.DURATION,
                LogField.BITRATE,
                LogField.COURSE));
    Map<LogField, Double> units = new EnumMap<>(LogField.class);
    places.forEach(
        (field, place) ->
            ColumnUnits.inName(field, layout.names().get(place))
                .ifPresent(unit -> units.put(field, unit)));
    String unused =
        IntStream.range(0, layout.names().size())
            .filter(place -> !places.containsValue(place))
            .mapToObj(layout.names()::get)
            .filter(column -> !column.isBlank())
            .collect(joining(", "));
    if (!unused.isEmpty()) {
      assumptions.accept("these columns of the catalogue are not used: " + unused);
    }
    Function<String, List<String>> splitter = layout.splitter();
    Numbers numbers =
        new Numbers(
            options.decimal(),
            () -> file.sample().stream().flatMap(line -> splitter.apply(line).stream()).toList());
    Map<String, VideoFacts> videos = new HashMap<>();
    CsvLines lines =
        new CsvLines(
            layout,
            row -> {
              VideoFacts facts =
                  facts(
                      field -> places.containsKey(field) ? row.get(places.get(field)) : null,
                      units,
                      numbers);
              return facts.equals(videos.computeIfAbsent(facts.video(), video -> facts))
                  ? Skip.NOT_PLAYBACK
                  : new BadLine("the video is listed twice, with different facts");
            });
    try {
      new TextReader(
              file, lines, assumption -> assumptions.accept("in the catalogue, " + assumption))
          .read(FilePart.WHOLE, new Strict());
    } catch (InputException e) {
      throw new InputException(name + ": " + e.getMessage(), e);
    }
    return new Catalogue(videos);
  }

  /** This catalogue, with the other's entries added or put in place. */
  public Catalogue plus(Catalogue other) {
    Map<String, VideoFacts> merged = new HashMap<>(videos);
    merged.putAll(other.videos);
    return new Catalogue(merged);
  }

  /** The entry for the video's id, or for the last part of its path. */
  public VideoFacts lookUp(String video) {
    VideoFacts found =
        Stream.of(video, "/" + video, video.substring(video.lastIndexOf('/') + 1))
            .map(videos::get)
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(null);
    return found == null ? VideoFacts.unknown(video) : VideoFacts.unknown(video).orElse(found);
  }

  private static VideoFacts facts(
      Function<LogField, @Nullable String> cells, Map<LogField, Double> units, Numbers numbers) {
    String video = cells.apply(LogField.VIDEO);
    String title = cells.apply(LogField.TITLE);
    String course = cells.apply(LogField.COURSE);
    LogField length = cells.apply(LogField.LENGTH) != null ? LogField.LENGTH : LogField.DURATION;
    double seconds =
        numbers.seconds("length", cells.apply(length), units.getOrDefault(length, 1.0));
    String stated = cells.apply(LogField.BITRATE);
    double bitrate = numbers.bitrate(stated, units.getOrDefault(LogField.BITRATE, 1.0));
    if (bitrate > 0
        && bitrate < LEAST_BITRATE
        && !units.containsKey(LogField.BITRATE)
        && String.valueOf(stated).matches("[^a-zA-Z]*")) {
      throw new BadLine(
          "a bitrate of "
              + Units.plain(bitrate)
              + " bit/s is too low for a video. Call the column bitrate_kbps or bitrate_mbps, or"
              + " write the unit, as in 2500kbit");
    }
    if (video == null || video.isBlank()) {
      throw new BadLine("the video is missing");
    }
    if (seconds <= 0 || seconds > Event.LONGEST_SECONDS || bitrate <= 0 || bitrate > 1e11) {
      throw new BadLine("the length or the bitrate is out of range");
    }
    return new VideoFacts(
        video.strip(),
        title == null || title.isBlank() ? null : title.strip(),
        seconds,
        bitrate,
        course == null || course.isBlank() ? null : course.strip());
  }

  /** A catalogue is short and typed by hand, so any bad line stops the ingest. */
  private static final class Strict implements LineSink {
    @Override
    public Demand begin(long line, int checksum) {
      return Demand.PARSE;
    }

    @Override
    public void accept(long line, LineOutcome outcome) {
      if (outcome instanceof BadLine bad) {
        throw new InputException("line " + line + ": " + bad.shown() + ".");
      }
    }

    @Override
    public void damaged(String reason) {
      throw new InputException(reason + ".");
    }
  }
}
