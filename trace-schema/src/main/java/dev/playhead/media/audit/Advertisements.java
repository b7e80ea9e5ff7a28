package dev.playhead.media.audit;

import dev.playhead.media.audit.TitleEvidence.Count;
import dev.playhead.media.audit.TitleEvidence.Range;
import dev.playhead.trace.UserPattern;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Finds the clips that are stitched into films and channels. Most are shown too seldom to tell by
 * themselves, so the clips of a folder are judged together too.
 */
public final class Advertisements {
  static final double LONGEST_SECONDS = 150;
  static final int MOST_IN_A_BREAK = 12;

  private static final double LEAST_STITCHED = 0.6;

  final Set<String> found = new HashSet<>();

  /** Clips that are shown as advertisements are, but too seldom to be sure. */
  final Set<String> doubted = new HashSet<>();

  /** With the user's pattern, which may be {@code none}, the log is not asked. */
  Advertisements(Evidence evidence, String pattern) {
    if (pattern.isEmpty()) {
      find(folders(evidence), evidence);
    } else {
      evidence.titles.keySet().stream()
          .filter(name -> !name.startsWith("\0"))
          .filter(named(pattern))
          .forEach(found::add);
    }
  }

  /** The titles that the user names. It throws for a pattern that is none. */
  public static Predicate<String> named(String pattern) {
    return pattern.isEmpty() || pattern.equals("none")
        ? title -> false
        : new UserPattern("--advertisements", pattern)::isIn;
  }

  /** Those that hold a stitched clip. */
  private static Collection<Folder> folders(Evidence evidence) {
    Map<String, Folder> folders = new TreeMap<>();
    evidence.titles.forEach(
        (name, title) -> {
          if (title.get(Count.BESIDE_OTHERS) > 0 && isClip(title)) {
            homes(name, title)
                .forEach(home -> folders.computeIfAbsent(home, unused -> new Folder()));
          }
        });
    if (folders.isEmpty()) {
      return List.of();
    }
    Set<String> ofFilms = renditionsOfFilms(evidence);
    evidence.titles.forEach(
        (name, title) ->
            homes(name, title)
                .flatMap(home -> Stream.ofNullable(folders.get(home)))
                .forEach(
                    folder -> folder.add(name, title, !ofFilms.contains(name) && isClip(title))));
    return folders.values();
  }

  private void find(Collection<Folder> folders, Evidence evidence) {
    Set<String> likely = new HashSet<>();
    for (Folder folder : folders) {
      boolean whole = folder.holdsOnlyAdvertisements();
      folder.clips.forEach(
          (name, title) -> {
            if (whole || isProved(title)) {
              found.add(name);
            } else if (isMostlyStitched(title)
                && (title.get(Count.WITHIN_OTHERS) > 0 || isPlayedToItsEnd(title))) {
              likely.add(name);
            }
          });
    }
    // One viewer may look into a film and go back, but a service that has done so several times
    // stitches.
    long interruptions =
        likely.stream().mapToLong(name -> evidence.of(name).get(Count.WITHIN_OTHERS)).sum();
    if (!found.isEmpty() || interruptions >= 5) {
      found.addAll(likely);
    }
    folders.forEach(this::findTheLike);
    doubted.removeAll(found);
  }

  /** Weighs a folder's other clips by the lengths of its advertisements. */
  private void findTheLike(Folder folder) {
    List<Long> lengths =
        folder.clips.entrySet().stream()
            .filter(clip -> found.contains(clip.getKey()))
            .map(clip -> clip.getValue().highest(Range.PLACE))
            .toList();
    Set<Long> usual = Set.copyOf(lengths);
    folder.clips.forEach(
        (name, title) -> {
          boolean alike = usual.contains(title.highest(Range.PLACE));
          boolean stitched = title.get(Count.SHOWINGS) > 0 && isNeverAlone(title);
          if (alike && lengths.size() >= 5 && (stitched || lengths.size() >= 0.6 * folder.titles)) {
            found.add(name);
          } else if (alike
              || (title.get(Count.WITHIN_OTHERS) > 0 && !usual.isEmpty())
              || (isNeverAlone(title)
                  && (!usual.isEmpty() || folder.ofClips.get(Count.WITHIN_OTHERS) >= 3))) {
            doubted.add(name);
          }
        });
  }

  /** Its folder, and the top folder within its layout. */
  private static Stream<String> homes(String name, TitleEvidence title) {
    return Stream.of(
        Names.folder(name), Names.topFolder(name) + '\0' + title.highest(Range.LAYOUT));
  }

  /**
   * Players may use a film's lowest rendition only at its start, which makes it look like a clip.
   */
  private static Set<String> renditionsOfFilms(Evidence evidence) {
    Set<String> found = new HashSet<>();
    evidence.titles.forEach(
        (name, title) ->
            title
                .partners()
                .forEach(
                    (partner, visits) -> {
                      TitleEvidence other = evidence.of(partner.title());
                      if (partner.link() == TitleEvidence.Link.HANDS_OVER
                          && isClip(title) != isClip(other)
                          && 4 * visits >= (isClip(title) ? title : other).get(Count.VISITS)
                          && title.highest(Range.LAYOUT) == other.highest(Range.LAYOUT)) {
                        found.add(isClip(title) ? name : partner.title());
                      }
                    }));
    return found;
  }

  static boolean isClip(TitleEvidence title) {
    return title.highest(Range.PLACE) >= 0
        && Timing.of(title).furthestSeconds(title) <= LONGEST_SECONDS;
  }

  private static boolean isMostlyStitched(TitleEvidence title) {
    return title.get(Count.BESIDE_OTHERS)
        >= Math.max(1, LEAST_STITCHED * title.get(Count.SHOWINGS));
  }

  private static boolean isNeverAlone(TitleEvidence title) {
    return title.get(Count.BESIDE_OTHERS) + title.get(Count.HOPS)
        >= LEAST_STITCHED * title.get(Count.SHOWINGS);
  }

  /** Films follow it only at its last segment. Viewers who leave a film do so anywhere. */
  private static boolean isPlayedToItsEnd(TitleEvidence title) {
    return title.get(Count.BEFORE_OTHERS) >= 2
        && title.lowest(Range.END) >= title.highest(Range.PLACE);
  }

  /** A course's short introduction leads into one lecture, and an advertisement into many. */
  private static boolean isProved(TitleEvidence title) {
    return isMostlyStitched(title)
        && (title.get(Count.WITHIN_OTHERS) >= 2
            || (title.get(Count.BEFORE_OTHERS) >= 3
                && title.varies(Range.HOST)
                && isPlayedToItsEnd(title)));
  }

  private static final class Folder {
    final Map<String, TitleEvidence> clips = new HashMap<>();
    final TitleEvidence ofClips = new TitleEvidence();
    int titles;

    void add(String name, TitleEvidence title, boolean clip) {
      titles++;
      if (clip) {
        clips.put(name, title);
        ofClips.add(title);
      }
    }

    boolean holdsOnlyAdvertisements() {
      return clips.size() == titles
          && isMostlyStitched(ofClips)
          && (ofClips.get(Count.WITHIN_OTHERS) >= 2
              || (ofClips.get(Count.BEFORE_OTHERS) >= 4 && ofClips.varies(Range.HOST)));
    }
  }
}
