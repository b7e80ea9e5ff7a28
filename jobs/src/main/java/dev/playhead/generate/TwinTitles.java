package dev.playhead.generate;

import static java.util.Objects.requireNonNull;

import dev.playhead.row.RenditionRow;
import dev.playhead.table.Tables;
import dev.playhead.trace.CatalogueEntry;
import dev.playhead.trace.Event;
import dev.playhead.trace.Request;
import dev.playhead.trace.Rules;
import dev.playhead.workload.twin.TwinTitle;
import dev.playhead.workspace.TableScans;
import java.io.IOException;
import java.io.Serializable;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The titles of a workspace's requests, most requested first. One whose blocks are only names is
 * left out.
 *
 * @param channels the surveys of those that are live
 */
record TwinTitles(List<TwinTitle> all, Map<String, TitleSurvey> channels) implements Serializable {
  /** With fewer sessions, a title may have renditions that nobody happened to ask for. */
  private static final int FEW_SESSIONS = 20;

  private static final int COMMON_LADDERS = 20;

  /** {@code videos} are in the order wanted. */
  static TwinTitles of(TableScans scans, List<CatalogueEntry> videos, Rules rules)
      throws IOException {
    Map<String, List<RenditionRow>> renditions =
        scans.workspace().read(Tables.RENDITIONS).stream()
            .collect(Collectors.groupingBy(RenditionRow::video));
    Map<String, Double> live = new HashMap<>();
    for (String video : live(scans)) {
      segmentSeconds(renditions.getOrDefault(video, List.of()))
          .ifPresent(seconds -> live.put(video, seconds));
    }
    Map<String, TitleSurvey> surveys = survey(scans, live);
    List<TwinTitle> titles =
        videos.stream()
            .filter(video -> surveys.containsKey(video.video()))
            .map(
                video ->
                    title(
                        video,
                        requireNonNull(surveys.get(video.video())),
                        renditions.getOrDefault(video.video(), List.of()),
                        live.containsKey(video.video()),
                        rules))
            .flatMap(Optional::stream)
            .toList();
    Predicate<TwinTitle> few =
        title -> requireNonNull(surveys.get(title.video())).sessions < FEW_SESSIONS;
    Map<Set<String>, TwinTitle> common = new LinkedHashMap<>();
    titles.stream().filter(few.negate()).forEach(title -> common.putIfAbsent(names(title), title));
    List<TwinTitle> models = common.values().stream().limit(COMMON_LADDERS).toList();
    List<TwinTitle> all =
        titles.stream().map(title -> few.test(title) ? completed(title, models) : title).toList();
    surveys.keySet().retainAll(live.keySet());
    return new TwinTitles(all, surveys);
  }

  /** The seconds behind the live edge; 0 on demand. */
  double lag(Request request) {
    TitleSurvey channel = channels.get(request.video());
    return channel == null ? 0 : channel.lag(request);
  }

  private static Set<String> live(TableScans scans) throws IOException {
    return scans
        .summarize(
            Tables.EVENTS,
            events -> {
              Set<String> videos = new HashSet<>();
              events
                  .filter(event -> Boolean.TRUE.equals(event.live()))
                  .produce(event -> videos.add(event.video()));
              return videos;
            })
        .stream()
        .flatMap(Set::stream)
        .collect(Collectors.toSet());
  }

  private static Map<String, TitleSurvey> survey(TableScans scans, Map<String, Double> live)
      throws IOException {
    Map<String, TitleSurvey> all = new HashMap<>();
    scans
        .summarize(
            Tables.REQUESTS,
            requests -> {
              Map<String, TitleSurvey> part = new HashMap<>();
              requests
                  .filter(request -> request.session() != null)
                  .produce(
                      request ->
                          part.computeIfAbsent(
                                  request.video(),
                                  video -> new TitleSurvey(live.getOrDefault(video, 0.0)))
                              .add(request));
              return part;
            })
        .forEach(
            part -> part.forEach((video, survey) -> all.merge(video, survey, TitleSurvey::plus)));
    return all;
  }

  private static Optional<Double> segmentSeconds(List<RenditionRow> renditions) {
    return renditions.stream()
        .map(RenditionRow::segmentSeconds)
        .filter(seconds -> seconds > 0)
        .findFirst();
  }

  private static Optional<TwinTitle> title(
      CatalogueEntry video,
      TitleSurvey survey,
      List<RenditionRow> renditions,
      boolean live,
      Rules rules) {
    Optional<Double> segment = segmentSeconds(renditions);
    double seconds = segment.orElse(rules.blockSeconds());
    Set<String> sound =
        renditions.stream()
            .filter(RenditionRow::audio)
            .map(RenditionRow::rendition)
            .collect(Collectors.toSet());
    boolean soundAlone = sound.containsAll(survey.renditions.keySet());
    Map<Boolean, List<Map.Entry<String, TitleSurvey.Extent>>> beside =
        survey.renditions.entrySet().stream()
            .filter(
                entry ->
                    entry.getValue().from() >= 0
                        && (live
                            || entry.getValue().until() * seconds <= Event.LONGEST_SECONDS / 2))
            .sorted(Comparator.comparingLong(entry -> -entry.getValue().requests()))
            .limit(TwinTitle.MOST_RUNGS)
            .collect(
                Collectors.partitioningBy(entry -> !soundAlone && sound.contains(entry.getKey())));
    List<Map.Entry<String, TitleSurvey.Extent>> ladder = requireNonNull(beside.get(false));
    List<Map.Entry<String, TitleSurvey.Extent>> audio = requireNonNull(beside.get(true));
    return together(ladder)
        .map(
            main -> {
              TwinTitle.Form form =
                  live
                      ? TwinTitle.Form.LIVE
                      : segment.isPresent()
                          ? TwinTitle.Form.SEGMENTS
                          : main.until() == 1 ? TwinTitle.Form.WHOLE : TwinTitle.Form.RANGES;
              double pace =
                  together(audio)
                      .map(
                          extent ->
                              (double) (extent.until() - extent.from())
                                  / (main.until() - main.from()))
                      .filter(ratio -> Math.abs(ratio - 1) > 0.1)
                      .orElse(1.0);
              return new TwinTitle(
                  video.video(),
                  video.title(),
                  form,
                  seconds,
                  blocks(video, form, main, survey.sessions, seconds),
                  rungs(ladder, soundAlone, 1),
                  rungs(audio, true, pace));
            });
  }

  /**
   * Where only one request got furthest, the title may go on: the further, the fewer sessions it
   * had.
   */
  private static long blocks(
      CatalogueEntry video,
      TwinTitle.Form form,
      TitleSurvey.Extent main,
      long sessions,
      double seconds) {
    if (form == TwinTitle.Form.SEGMENTS && video.lengthSeconds() > 0) {
      return Math.max(main.until(), (long) (video.lengthSeconds() / seconds));
    }
    return main.until()
        + (form == TwinTitle.Form.WHOLE || main.atEnd() > 1
            ? 0
            : (long) (main.until() / Math.sqrt((double) Math.max(1, sessions))));
  }

  private static Optional<TitleSurvey.Extent> together(
      List<Map.Entry<String, TitleSurvey.Extent>> renditions) {
    return renditions.stream().map(Map.Entry::getValue).reduce(TitleSurvey.Extent::plus);
  }

  private static List<TwinTitle.Rung> rungs(
      List<Map.Entry<String, TitleSurvey.Extent>> renditions, boolean audio, double pace) {
    return rising(
        renditions.stream()
            .map(
                entry ->
                    new TwinTitle.Rung(
                        entry.getKey(),
                        audio,
                        Math.max(1, entry.getValue().bytes() / entry.getValue().blocks()),
                        entry.getValue().requests(),
                        pace)));
  }

  private static List<TwinTitle.Rung> rising(Stream<TwinTitle.Rung> rungs) {
    return rungs
        .sorted(
            Comparator.comparingDouble(TwinTitle.Rung::blockBytes)
                .thenComparing(TwinTitle.Rung::name))
        .toList();
  }

  private static Set<String> names(TwinTitle title) {
    return title.ladder().stream().map(TwinTitle.Rung::name).collect(Collectors.toSet());
  }

  /**
   * With the further rungs of the first well-watched title that has all of its own, in proportion.
   */
  private static TwinTitle completed(TwinTitle title, List<TwinTitle> models) {
    Set<String> titleNames = names(title);
    return models.stream()
        .filter(model -> model.form() == title.form() && names(model).containsAll(titleNames))
        .findFirst()
        .map(
            model -> {
              double scale =
                  title.ladder().stream().mapToDouble(TwinTitle.Rung::blockBytes).sum()
                      / model.ladder().stream()
                          .filter(rung -> titleNames.contains(rung.name()))
                          .mapToDouble(TwinTitle.Rung::blockBytes)
                          .sum();
              Stream<TwinTitle.Rung> further =
                  model.ladder().stream()
                      .filter(rung -> !titleNames.contains(rung.name()))
                      .map(
                          rung ->
                              new TwinTitle.Rung(
                                  rung.name(), rung.audio(), scale * rung.blockBytes(), 0, 1));
              return new TwinTitle(
                  title.video(),
                  title.title(),
                  title.form(),
                  title.blockSeconds(),
                  title.blocks(),
                  rising(Stream.concat(title.ladder().stream(), further)),
                  title.audio());
            })
        .orElse(title);
  }
}
