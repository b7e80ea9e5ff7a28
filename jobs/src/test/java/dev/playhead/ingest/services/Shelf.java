package dev.playhead.ingest.services;

import dev.playhead.trace.Digests;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Some titles that one packager serves, with its own way of spelling their URLs. */
final class Shelf {
  private static final long[] KILOBITS = {450, 1100, 2600, 5200};
  private static final int AUDIO = -1;

  enum Kind {
    FILMS,
    CHANNELS,
    DOWNLOADS
  }

  /** A live one has no end, and began at second {@code origin}. */
  record Title(String name, int segments, double seconds, double origin, boolean advertisement) {}

  final Kind kind;
  final List<Title> titles = new ArrayList<>();
  final int rungs;
  final boolean audio;
  final int parts;
  final boolean advertises;
  final boolean replaces;
  final boolean hasTokens;

  /** What it does, for a failure's message. */
  final List<String> traits = new ArrayList<>();

  private final Dice dice;
  private final String template;
  private final String advertTemplate;
  private final String[] rungNames;
  private final String[] partName;
  private final int firstNumber;
  private final int perFolder;
  private final int ticks;
  private final Supplier<String> ids;
  private final Supplier<String> tokens;
  private final Map<String, String> idOf = new HashMap<>();
  private final List<Title> adverts = new ArrayList<>();

  /** All of its URLs lie below {@code root}. */
  Shelf(Dice dice, String root) {
    this.dice = dice;
    kind = dice.chance(0.1) ? Kind.DOWNLOADS : dice.chance(0.35) ? Kind.CHANNELS : Kind.FILMS;
    traits.add(kind.name());
    boolean streams = kind != Kind.DOWNLOADS;
    boolean opaque = has("opaque renditions", streams, 0.15);
    boolean digests = has("names without order", kind == Kind.FILMS && !opaque, 0.03);
    parts = has("parts", kind == Kind.CHANNELS && !opaque, 0.3) ? dice.pick(2, 3, 4, 6) : 0;
    perFolder =
        has("rolling folders", streams && parts == 0 && !digests, 0.15)
            ? dice.pick(10, 16, 25, 50, 100)
            : 0;
    ticks =
        has("ticks", streams && parts == 0 && perFolder == 0, 0.15)
            ? dice.pick(1000, 12_800, 90_000)
            : 0;
    audio = has("audio", streams && !digests, 0.3);
    advertises = has("advertisements", streams && !digests, 0.25);
    replaces = advertises && (kind == Kind.CHANNELS || has("replacing", true, 0.2));
    hasTokens = has("tokens", streams, 0.4);
    rungs = !streams ? 1 : opaque ? dice.between(2, 4) : dice.between(1, 4);
    firstNumber = dice.between(0, 1);
    ids = dice.ids();
    tokens =
        dice.chance(0.25)
            ? () -> Integer.toString(dice.between(100_000_000, 999_999_999))
            : dice.ids();
    rungNames =
        dice.pick(
                "audio 360p 540p 720p 1080p",
                "a96k 450k 1100k 2600k 5200k",
                "4 0 1 2 3",
                "snd low mid high top",
                "a1 v1 v2 v3 v4",
                "aac 640x360 960x540 1280x720 1920x1080")
            .split(" ", -1);
    partName =
        dice.pick(
                "seg_{n} part_{n}_{p}",
                "s{n} s{n}.{p}",
                "chunk-{n} chunk-{n}.part{p}",
                "whole{n} piece{n}-{p}")
            .split(" ", -1);
    String token =
        !hasTokens
            ? ""
            : "?" + dice.pick("token", "sig", "sid", "ctx", "u", dice.word()) + "={token}";
    String ending = dice.pick(".ts", ".m4s", ".ts", ".mp4");
    template = "/" + root + (streams ? path(opaque, digests) + ending + token : "/{title}.mp4");
    advertTemplate =
        dice.chance(0.25) && perFolder == 0 && parts == 0
            ? template
            : "/"
                + dice.pick("ads", "spots", "creative", dice.word())
                + dice.pick("/", "/v2/")
                + "{title}/{rung}/"
                + dice.pick("", "seg", "c-")
                + "{n}"
                + ending;
    traits.add(template);
    addTitles();
  }

  private boolean has(String trait, boolean possible, double share) {
    boolean has = possible && dice.chance(share);
    if (has) {
      traits.add(trait);
    }
    return has;
  }

  private String path(boolean opaque, boolean digests) {
    String folder = perFolder > 0 ? dice.pick("{folder}/", "d{folder}/") : "";
    String number =
        digests
            ? "{digest}"
            : parts > 0
                ? "{file}"
                : dice.pick("", "seg", "seg-", "frag_", dice.word() + "_") + "{n}";
    return opaque
        ? dice.pick("/", "/chunk/") + "{id}/" + folder + number
        : dice.pick(
            "/{title}/{rung}/" + folder + number,
            "/{title}/{rung}/" + folder + number,
            "/{title}/" + folder + "{rung}_" + number,
            "/{rung}/{title}/" + folder + number,
            "/{title}/" + folder + number + "-{rung}",
            "/{title}/{rung}/" + folder + "{title}_{rung}_" + number);
  }

  private void addTitles() {
    Supplier<String> names = dice.names();
    double seconds = parts > 0 ? dice.pick(2.0, 4.0) : dice.pick(2.0, 4.0, 6.0, 10.0);
    boolean ownLengths = has("lengths by title", kind == Kind.FILMS && ticks == 0, 0.15);
    int count =
        kind == Kind.CHANNELS
            ? dice.between(1, 3)
            : has("long tail", true, 0.2) ? dice.between(15, 40) : dice.between(2, 6);
    double sharedOrigin = -dice.uniform(3000, 400_000);
    boolean oneClock = dice.chance(0.4);
    for (int i = 0; i < count; i++) {
      double segmentSeconds = ownLengths ? dice.pick(2.0, 4.0, 6.0) : seconds;
      titles.add(
          new Title(
              names.get(),
              (int) (dice.between(600, 2400) / segmentSeconds),
              segmentSeconds,
              oneClock ? sharedOrigin : -dice.uniform(3000, 400_000),
              false));
    }
    Supplier<String> advertNames = dice.names();
    for (int i = dice.pick(3, 6, 12, 200); i > 0; i--) {
      adverts.add(
          new Title(
              "x" + advertNames.get(),
              Math.max(2, (int) (dice.pick(15, 20, 30) / seconds)),
              seconds,
              0,
              true));
    }
  }

  /** The first titles are the popular ones. */
  Title title() {
    return titles.get((int) (titles.size() * Math.pow(dice.uniform(0, 1), 2)));
  }

  Title advert() {
    return adverts.get(dice.between(0, adverts.size() - 1));
  }

  String token() {
    return tokens.get();
  }

  /** For the audio the rung is -1, as is the part for a whole segment. */
  String url(Title title, int rung, long segment, int part, String token) {
    long number =
        ticks > 0
            ? (long) (segment * title.seconds * ticks)
            : firstNumber + (perFolder > 0 && !title.advertisement ? segment % perFolder : segment);
    String spelled = title.advertisement ? advertTemplate : template;
    return spelled
        .replace("{file}", partName[part < 0 ? 0 : 1])
        .replace("{title}", title.name)
        .replace("{rung}", rungNames[rung + 1])
        .replace("{id}", spelled.contains("{id}") ? id(title.name + " " + rung) : "")
        .replace(
            "{digest}",
            spelled.contains("{digest}") ? id(title.name + " " + rung + " " + segment) : "")
        .replace("{folder}", "%05d".formatted(segment / Math.max(1, perFolder)))
        .replace("{n}", Long.toString(number))
        .replace("{p}", Integer.toString(part))
        .replace("{token}", token);
  }

  long bytes(Title title, int rung, long segment, int part) {
    double usual =
        (rung == AUDIO ? 96 : KILOBITS[rung]) * 125 * title.seconds / (part < 0 ? 1 : parts);
    long draw = Digests.mix(Digests.of(title.name + " " + rung + " " + part), segment);
    return (long) (usual * (0.75 + Math.floorMod(draw, 5000) / 10_000.0));
  }

  private String id(String of) {
    return idOf.computeIfAbsent(of, unused -> ids.get());
  }
}
