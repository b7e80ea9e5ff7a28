package dev.playhead.media.audit;

import dev.playhead.media.audit.TitleEvidence.Count;
import dev.playhead.media.audit.TitleEvidence.Link;
import dev.playhead.media.audit.TitleEvidence.Range;
import dev.playhead.trace.Correction;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Puts together the names that are one title: renditions whose URLs share nothing, and the
 * consecutive folders of a live stream. The first in the alphabet names it.
 */
final class Joins {
  /** The names that run beside a picture. */
  final Set<String> audio = new HashSet<>();

  /** The names that are renditions. Others that are joined follow each other in time. */
  final Set<String> renditions = new HashSet<>();

  /** Names that may be parts of other titles, though the log does not settle it. */
  final Set<String> doubted = new TreeSet<>();

  private final Evidence evidence;
  private final Map<String, List<String>> groups = new HashMap<>();

  /** The layouts in which viewers often change names while the position goes on. */
  private final Set<Long> opaqueLayouts = new HashSet<>();

  private record Pair(String name, String other, Link link, long visits) {}

  /** What was joined {@code earlier} stays so, since its events are stored under one name. */
  Joins(Evidence evidence, Set<String> advertisements, List<Correction> earlier) {
    this.evidence = evidence;
    for (Correction old : earlier) {
      join(old.name(), old.video());
      if (old.rendition()) {
        renditions.add(old.name());
      }
      if (old.audio()) {
        audio.add(old.name());
      }
    }
    List<Pair> pairs = new ArrayList<>();
    evidence.titles.forEach(
        (name, title) ->
            title
                .partners()
                .forEach(
                    (partner, visits) -> {
                      if (!advertisements.contains(name)
                          && !advertisements.contains(partner.title())
                          && mayJoin(name, partner.title())) {
                        pairs.add(new Pair(name, partner.title(), partner.link(), visits));
                      }
                    }));
    pairs.sort(
        Comparator.comparing(Pair::link)
            .thenComparingLong(pair -> -pair.visits())
            .thenComparing(Pair::name)
            .thenComparing(Pair::other));
    findOpaqueLayouts(pairs);
    Set<List<String>> successions = new HashSet<>();
    for (Pair pair : pairs) {
      if (pair.link() == Link.PRECEDES && isSuccession(pair)) {
        join(pair.name(), pair.other());
        successions.add(List.of(pair.name(), pair.other()));
        successions.add(List.of(pair.other(), pair.name()));
      } else if (pair.link() == Link.PRECEDES && mayBeItsNextFolder(pair)) {
        doubted.add(pair.other());
      }
    }
    pairs.stream()
        .filter(
            pair ->
                pair.link() != Link.PRECEDES
                    && !successions.contains(List.of(pair.name(), pair.other())))
        .forEach(this::weigh);
    doubtTheLeftOver(advertisements);
  }

  /** The names of each title that has evidence, in order. */
  Stream<List<String>> groups() {
    Set<List<String>> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    return evidence.titles.keySet().stream()
        .map(this::group)
        .filter(group -> group.size() == 1 || seen.add(group))
        .map(group -> group.size() == 1 ? group : group.stream().sorted().toList());
  }

  private List<String> group(String name) {
    return groups.getOrDefault(name, List.of(name));
  }

  /** The user's names stand, unless they are ids that no pattern could join. */
  private boolean mayJoin(String name, String other) {
    return Names.areOpaque(name, other)
        || !(evidence.of(name).is(Range.STATED) || evidence.of(other).is(Range.STATED));
  }

  private void findOpaqueLayouts(List<Pair> pairs) {
    Map<Long, Long> changes = new HashMap<>();
    pairs.stream()
        .filter(pair -> pair.link() != Link.PRECEDES && !isLive(pair))
        .forEach(pair -> changes.merge(layout(pair.name()), pair.visits(), Long::sum));
    Map<Long, Long> visits = new HashMap<>();
    evidence
        .titles
        .values()
        .forEach(
            title -> visits.merge(title.highest(Range.LAYOUT), title.get(Count.VISITS), Long::sum));
    changes.forEach(
        (layout, count) -> {
          if (count >= Math.max(3, 0.03 * visits.getOrDefault(layout, 0L))) {
            opaqueLayouts.add(layout);
          }
        });
  }

  /** One stream's folder ends for everybody as the next begins. */
  private boolean isSuccession(Pair pair) {
    long overlap =
        evidence.of(pair.name()).highest(Range.SECONDS)
            - evidence.of(pair.other()).lowest(Range.SECONDS);
    return pair.visits() >= 2 && Math.abs(overlap) <= 60 && isLive(pair);
  }

  /**
   * Few get to a film's second folder but from its first, which is full. Many come straight to an
   * episode.
   */
  private boolean mayBeItsNextFolder(Pair pair) {
    TitleEvidence next = evidence.of(pair.other());
    return pair.visits() >= Math.max(2, 0.5 * next.get(Count.VISITS))
        && next.highest(Range.PLACE) <= evidence.of(pair.name()).highest(Range.PLACE)
        && Names.countOn(pair.name(), pair.other());
  }

  private void weigh(Pair pair) {
    TitleEvidence one = evidence.of(pair.name());
    TitleEvidence other = evidence.of(pair.other());
    double share =
        (double) pair.visits() / Math.min(one.get(Count.VISITS), other.get(Count.VISITS));
    if (pair.link() == Link.ACCOMPANIES && share < 0.5) {
      // Two renditions may overlap as a player changes, but audio is always there.
      return;
    }
    boolean usual = pair.visits() >= 3 && share >= 0.25;
    boolean holds;
    if (!isLive(pair)) {
      // One viewer may leave a film where another is resumed, which would join two whole ladders.
      boolean ladders =
          pair.visits() == 1
              && Math.min(group(pair.name()).size(), group(pair.other()).size()) > 1
              && !differInSize(pair);
      holds = usual || (share >= 0.05 && !ladders && opaqueLayouts.contains(layout(pair.name())));
    } else {
      // Channels share a clock too, and viewers change among those. A ladder has no two rungs of
      // one size.
      boolean single = !one.varies(Range.RENDITION) && !other.varies(Range.RENDITION);
      boolean ids = single && Names.areOpaque(pair.name(), pair.other());
      holds =
          ((ids && share >= 0.15) || (usual && share >= 0.9 && pair.link() == Link.ACCOMPANIES))
              && differInSize(pair);
      if (!holds
          && single
          && (ids || (usual && differInSize(pair)))
          && !group(pair.name()).contains(pair.other())) {
        Collections.addAll(doubted, pair.name(), pair.other());
      }
    }
    if (holds) {
      join(pair.name(), pair.other());
      Collections.addAll(renditions, pair.name(), pair.other());
      if (pair.link() == Link.ACCOMPANIES) {
        audio.add(pair.name());
      }
    }
  }

  private boolean differInSize(Pair pair) {
    List<String> others = group(pair.other());
    return others.contains(pair.name())
        || sizes(group(pair.name()))
            .allMatch(
                one -> sizes(others).allMatch(other -> Math.abs(Math.log(one / other)) > 0.15));
  }

  private DoubleStream sizes(List<String> names) {
    return names.stream()
        .flatMap(name -> Stream.ofNullable(evidence.titles.get(name)))
        .mapToDouble(TitleEvidence::meanBytes);
  }

  /** A rendition that nobody changed to or from looks like a title. */
  private void doubtTheLeftOver(Set<String> advertisements) {
    Set<List<?>> places =
        renditions.stream()
            .filter(evidence.titles::containsKey)
            .map(this::place)
            .collect(Collectors.toSet());
    evidence.titles.forEach(
        (name, title) -> {
          if (!places.isEmpty()
              && !renditions.contains(name)
              && !advertisements.contains(name)
              && !title.varies(Range.RENDITION)
              && places.contains(place(name))) {
            doubted.add(name);
          }
        });
  }

  private List<?> place(String name) {
    return List.of(layout(name), Names.topFolder(name), evidence.of(name).highest(Range.RENDITION));
  }

  private boolean isLive(Pair pair) {
    return Timing.of(evidence.of(pair.name())).live()
        || Timing.of(evidence.of(pair.other())).live();
  }

  private long layout(String name) {
    return evidence.of(name).highest(Range.LAYOUT);
  }

  @SuppressWarnings("ReferenceEquality") // The names of a group share its list.
  private void join(String name, String other) {
    if (name.equals(other)) {
      return;
    }
    List<String> one = groups.computeIfAbsent(name, member -> new ArrayList<>(List.of(member)));
    List<String> two = groups.computeIfAbsent(other, member -> new ArrayList<>(List.of(member)));
    if (one != two) {
      List<String> larger = one.size() >= two.size() ? one : two;
      List<String> smaller = larger == one ? two : one;
      larger.addAll(smaller);
      smaller.forEach(member -> groups.put(member, larger));
    }
  }
}
