package dev.playhead.media.audit;

import static java.util.Objects.requireNonNull;

import dev.playhead.media.audit.TitleEvidence.Count;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What a lone viewer does between titles. The position may go on under another name, which makes
 * both renditions of one title. A clip may come before, within or after a film, as advertisements
 * do. Or the viewer hops about, which suggests that the names are not those of titles.
 */
final class Transitions {
  /** A player asks for the next thing within this time, even if it fetches in bursts. */
  private static final double SEAM_SECONDS = 30;

  /** With more runs under way, several viewers are behind the address. */
  private static final int MOST_AT_ONCE = 4;

  private static final double CLIP_SECONDS = 61;

  private final Evidence evidence;
  private final Set<List<?>> linked = new HashSet<>();
  private final List<Showing> showings = new ArrayList<>();

  /** The furthest that the visit gets in each title, in seconds. */
  private final Map<String, Double> furthest = new HashMap<>();

  /** Consecutive requests for one title, or for several among which the position goes on. */
  private static final class Showing {
    final Set<String> titles = new TreeSet<>();
    final Fetch first;
    Fetch last;

    /** The visit does not get far in it, and it is no film that is taken up again after a break. */
    boolean brief;

    /** It is even as short as an advertisement usually is. */
    boolean clip;

    Showing(Fetch first) {
      this.first = first;
      last = first;
      titles.add(first.title());
    }

    boolean leadsInto(Showing next) {
      return next.first.seconds - last.seconds <= SEAM_SECONDS;
    }

    boolean isResumedBy(Fetch next) {
      return !next.isAtTheStart() && Math.abs(next.place - last.place - 1) < 0.5;
    }
  }

  private Transitions(Evidence evidence) {
    this.evidence = evidence;
  }

  static void examine(List<Fetch> fetches, List<Run> runs, Evidence evidence) {
    Transitions transitions = new Transitions(evidence);
    runs.sort(Comparator.comparingDouble(run -> run.first().seconds));
    Set<Run> audio = transitions.findAudio(runs);
    if (audio == null) {
      return;
    }
    List<Fetch> picture =
        fetches.stream()
            .filter(fetch -> fetch.run != null && !audio.contains(fetch.run))
            .collect(Collectors.toCollection(ArrayList::new));
    putRunsInOrder(picture);
    if (!isInterleaved(picture)) {
      transitions.findShowings(picture);
      transitions.findClips();
      transitions.countShowings();
    }
  }

  /** The runs beside the picture. Null for a crowd. */
  private @Nullable Set<Run> findAudio(List<Run> runs) {
    List<Run[]> pairs = new ArrayList<>();
    List<Run> open = new ArrayList<>();
    for (Run run : runs) {
      open.removeIf(other -> other.last().seconds <= run.first().seconds);
      if (open.size() >= MOST_AT_ONCE) {
        return null;
      }
      for (Run other : open) {
        if (run.accompanies(other)) {
          pairs.add(new Run[] {run, other});
        } else if (other.accompanies(run)) {
          pairs.add(new Run[] {other, run});
        }
      }
      open.add(run);
    }
    Set<List<?>> beside = new HashSet<>();
    for (Run[] pair : pairs) {
      beside.add(rendition(pair[0]));
      link(pair[0].first().title(), pair[1].first().title(), TitleEvidence.Link.ACCOMPANIES);
    }
    return runs.stream()
        .filter(
            run ->
                run.first().track.audio() || (!beside.isEmpty() && beside.contains(rendition(run))))
        .collect(Collectors.toSet());
  }

  private static List<?> rendition(Run run) {
    return List.of(run.first().title(), run.first().track.rendition());
  }

  /**
   * Within a second the order is unknown, so a run that ends is finished before one that starts.
   */
  private static void putRunsInOrder(List<Fetch> fetches) {
    for (int i = 1; i < fetches.size(); i++) {
      Fetch fetch = fetches.get(i);
      Run run = requireNonNull(fetch.run);
      for (int at = i; at > 0 && run.last().seconds - fetch.seconds <= 1; at--) {
        Run other = requireNonNull(fetches.get(at - 1).run);
        if (fetch.seconds - other.first().seconds > 1
            || other.last().seconds <= run.last().seconds + 1) {
          break;
        }
        Collections.swap(fetches, at, at - 1);
      }
    }
  }

  /** Whether runs in different titles keep taking turns, as those of two viewers do. */
  private static boolean isInterleaved(List<Fetch> fetches) {
    int turns = 0;
    for (int i = 1; i < fetches.size(); i++) {
      Run left = requireNonNull(fetches.get(i - 1).run);
      Run entered = requireNonNull(fetches.get(i).run);
      turns +=
          !left.first().title().equals(entered.first().title())
                  && left.last().seconds > fetches.get(i).seconds
                  && entered.first().seconds < fetches.get(i - 1).seconds
              ? 1
              : 0;
    }
    return turns > 2;
  }

  private void findShowings(List<Fetch> fetches) {
    Showing showing = null;
    for (Fetch fetch : fetches) {
      if (showing == null || !continues(showing, fetch)) {
        showing = new Showing(fetch);
        showings.add(showing);
      }
      showing.last = fetch;
      if (fetch.equals(requireNonNull(fetch.run).last())) {
        furthest.merge(fetch.title(), fetch.place * fetch.segmentSeconds(), Math::max);
      }
    }
  }

  private boolean continues(Showing showing, Fetch next) {
    Fetch last = showing.last;
    double waited = next.seconds - last.seconds;
    if (next.title().equals(last.title())) {
      if (!next.hasRenditionOf(last) && waited <= SEAM_SECONDS) {
        boolean goesOn =
            next.goesOnFrom(last) || (next.place <= last.place && next.place >= last.place - 10);
        evidence.of(next.title()).add(goesOn ? Count.SWITCHES : Count.SWITCHES_WITH_JUMP, 1);
      }
      return waited <= Run.SILENCE_SECONDS;
    }
    if (waited > SEAM_SECONDS) {
      return false;
    }
    if (Names.differOnlyInDigits(last.title(), next.title())) {
      link(last.title(), next.title(), TitleEvidence.Link.PRECEDES);
    }
    if (!next.goesOnFrom(last) || interrupted(showings.size() - 1, next) != null) {
      return false;
    }
    // Two titles that are fetched within one second also take turns, but both go on.
    if (requireNonNull(last.run).last().place <= last.place + 2
        && requireNonNull(next.run).first().place >= next.place - 1) {
      link(last.title(), next.title(), TitleEvidence.Link.HANDS_OVER);
    }
    showing.titles.add(next.title());
    return true;
  }

  /** The showing, shortly before the one at that place, that the request takes up again. */
  private @Nullable Showing interrupted(int place, Fetch next) {
    for (int i = place - 1; i >= Math.max(0, place - Advertisements.MOST_IN_A_BREAK); i--) {
      if (showings.get(i).isResumedBy(next) && showings.get(i + 1).first.isAtTheStart()) {
        return showings.get(i);
      }
    }
    return null;
  }

  private void findClips() {
    for (int i = 0; i < showings.size(); i++) {
      Showing showing = showings.get(i);
      double seconds =
          showing.titles.stream()
              .mapToDouble(title -> furthest.getOrDefault(title, 0.0))
              .max()
              .orElseThrow();
      // The length of a clip's segments may be unknown, but its requests show how long it took.
      boolean quick =
          showing.last.seconds - showing.first.seconds <= CLIP_SECONDS / 2
              && showing.first.isAtTheStart()
              && seconds <= (showing.last.place + 1) * showing.last.segmentSeconds();
      showing.brief = seconds <= Advertisements.LONGEST_SECONDS;
      showing.clip = seconds <= CLIP_SECONDS || (showing.brief && quick);
      Showing resumed = interrupted(i - 1, showing.first);
      if (resumed != null) {
        for (Showing film : List.of(resumed, showing)) {
          film.brief = false;
          film.clip = false;
        }
      }
    }
  }

  private void countShowings() {
    for (int i = 0; i < showings.size(); i++) {
      Showing showing = showings.get(i);
      Showing next = neighbour(i, 1);
      Showing before = host(i, -1);
      Showing after = host(i, 1);
      boolean within =
          before != null
              && after != null
              && (!after.first.isAtTheStart() || after.first.title().equals(before.last.title()));
      boolean hops =
          next != null
              && !next.first.title().equals(showing.last.title())
              && (showing.brief
                  ? next.brief && before == null && after == null
                  : !next.brief && !next.first.isAtTheStart());
      for (String name : showing.titles) {
        TitleEvidence title = evidence.of(name);
        title.add(Count.SHOWINGS, 1);
        title.add(showing.brief ? Count.HOPS : Count.HOPS_INTO_THE_MIDDLE, hops ? 1 : 0);
        title.add(Count.WITHIN_OTHERS, within ? 1 : 0);
        title.add(Count.BEFORE_OTHERS, after != null ? 1 : 0);
        title.add(Count.BESIDE_OTHERS, before != null || after != null ? 1 : 0);
        if (after != null) {
          title.precede(after.first.title(), showing.last.place);
        }
      }
      if (within && requireNonNull(next).equals(after)) {
        countBreak(showings.subList(showings.indexOf(before), i + 2));
      }
    }
  }

  /** The advertisements of a recorded broadcast take the place of some of its segments. */
  private void countBreak(List<Showing> withBothSides) {
    Fetch before = withBothSides.get(0).last;
    Fetch after = withBothSides.get(withBothSides.size() - 1).first;
    double shown =
        withBothSides.subList(1, withBothSides.size() - 1).stream()
            .mapToDouble(clip -> clip.last.place - clip.first.place + 1)
            .sum();
    double skipped = after.place - before.place - 1;
    double pace = requireNonNull(before.run).pace();
    double paused =
        (after.seconds - before.seconds) / (pace > 0 ? pace : after.segmentSeconds()) - 1;
    TitleEvidence title = evidence.of(after.title());
    title.add(Count.BREAKS, 1);
    title.add(
        Count.BREAKS_THAT_REPLACE,
        skipped > 0.5 && (Math.abs(skipped - paused) <= 2.5 || Math.abs(skipped - shown) < 1)
            ? 1
            : 0);
  }

  /** For a clip, the film on that side of its row of clips. */
  private @Nullable Showing host(int place, int direction) {
    for (int at = place;
        showings.get(at).clip && Math.abs(at - place) < Advertisements.MOST_IN_A_BREAK;
        at += direction) {
      Showing next = neighbour(at, direction);
      if (next == null || !next.clip) {
        return next;
      }
    }
    return null;
  }

  /** Null if a silence lies between them. */
  private @Nullable Showing neighbour(int place, int direction) {
    int earlier = Math.min(place, place + direction);
    return earlier >= 0
            && earlier + 1 < showings.size()
            && showings.get(earlier).leadsInto(showings.get(earlier + 1))
        ? showings.get(place + direction)
        : null;
  }

  /** A visit counts once for each pair. */
  private void link(String title, String other, TitleEvidence.Link link) {
    boolean swapped = link == TitleEvidence.Link.HANDS_OVER && title.compareTo(other) > 0;
    String from = swapped ? other : title;
    String to = swapped ? title : other;
    if (!from.equals(to) && linked.add(List.of(from, to, link))) {
      evidence.of(from).link(new TitleEvidence.Partner(to, link), 1);
    }
  }
}
