package dev.playhead.media.audit;

import static java.util.Objects.requireNonNull;

import dev.playhead.media.audit.AuditSummary.Outcome;
import dev.playhead.media.audit.TitleEvidence.Count;
import dev.playhead.media.audit.TitleEvidence.Range;
import dev.playhead.trace.Correction;
import dev.playhead.trace.Micros;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;

/** Judges each title's reading by the evidence of the whole log. */
public final class TitleAudit {
  private final Evidence evidence;
  private final Set<String> advertisements;
  private final Set<String> maybeAdvertisements;
  private final Joins joins;

  /** For each layout and claim, the evidence of the titles that have too little of their own. */
  private final Map<List<?>, Claim.Tally> pooled = new HashMap<>();

  private final Map<String, Correction> corrections = new TreeMap<>();
  private final Map<String, Correction> earlier = new HashMap<>();
  private final List<Correction> changed = new ArrayList<>();
  private final Map<List<?>, Sum> sums = new HashMap<>();
  private long requests;
  private long checked;

  /**
   * The verdict.
   *
   * @param corrections all that hold from now on
   * @param changed the corrections that differ from what held before, with one for each that no
   *     longer holds
   */
  public record Result(List<Correction> corrections, List<Correction> changed, AuditSummary summary)
      implements Serializable {
    public static final Result NONE = new Result(List.of(), List.of(), AuditSummary.NONE);
  }

  /** A title under all its names. */
  private record Title(List<String> names, TitleEvidence evidence, Timing timing) {
    String name() {
      return names.get(0);
    }

    long requests() {
      return evidence.get(Count.REQUESTS);
    }
  }

  /** An item of the summary, with the requests of its example. */
  private record Sum(AuditSummary.Item item, long ofExample) {
    Sum plus(Sum other) {
      AuditSummary.Item more = other.item;
      boolean keeps =
          ofExample != other.ofExample
              ? ofExample > other.ofExample
              : item.example().compareTo(more.example()) < 0;
      return new Sum(
          new AuditSummary.Item(
              item.outcome(),
              item.claim(),
              item.titles() + more.titles(),
              item.requests() + more.requests(),
              (keeps ? item : more).example(),
              item.against() + more.against(),
              item.cases() + more.cases()),
          Math.max(ofExample, other.ofExample));
    }
  }

  private TitleAudit(Evidence evidence, List<Correction> before, String advertised) {
    this.evidence = evidence;
    before.forEach(old -> earlier.put(old.name(), old));
    Advertisements clips = new Advertisements(evidence, advertised);
    // What showed them may have been lost with the cache.
    before.stream()
        .filter(old -> advertised.isEmpty() && Boolean.TRUE.equals(old.advertisement()))
        .map(Correction::name)
        .filter(
            name -> evidence.titles.containsKey(name) && Advertisements.isClip(evidence.of(name)))
        .forEach(clips.found::add);
    advertisements = clips.found;
    maybeAdvertisements = clips.doubted;
    joins = new Joins(evidence, advertisements, before);
  }

  /**
   * The verdict on all of a workspace's titles.
   *
   * @param earlier the corrections that the workspace has. Those of titles without evidence stay.
   * @param advertised the user's pattern for advertisements, or empty
   */
  public static Result judge(Evidence evidence, List<Correction> earlier, String advertised) {
    TitleAudit audit = new TitleAudit(evidence, earlier, advertised);
    audit.titles().forEach(audit::pool);
    audit.titles().forEach(audit::judge);
    earlier.stream().filter(old -> !evidence.titles.containsKey(old.name())).forEach(audit::keep);
    return new Result(
        List.copyOf(audit.corrections.values()),
        audit.changed,
        new AuditSummary(
            audit.requests,
            audit.checked,
            audit.sums.values().stream()
                .map(Sum::item)
                .sorted(
                    Comparator.comparing(AuditSummary.Item::outcome)
                        .thenComparing(item -> String.valueOf(item.claim())))
                .toList()));
  }

  /** The verdict on a log that fits in memory, and has one lot. */
  public static Result judge(TrailWriter written, String advertised) {
    Trails trails = new Trails();
    Uncheck.run(() -> trails.add(written.finish()[0]));
    return judge(trails.examine(), List.of(), advertised);
  }

  private Stream<Title> titles() {
    return joins.groups().map(this::title);
  }

  private Title title(List<String> names) {
    TitleEvidence all = names.size() == 1 ? evidence.of(names.get(0)) : new TitleEvidence();
    if (names.size() > 1) {
      names.stream()
          .flatMap(name -> Stream.ofNullable(evidence.titles.get(name)))
          .forEach(all::add);
      // Those were its own audio, and seeks that came with a change of name.
      Stream.of(Count.VISITS_IN_STEP, Count.HOPS_INTO_THE_MIDDLE)
          .forEach(count -> all.add(count, -all.get(count)));
    }
    Timing timing = Timing.of(all);
    boolean inFolders = names.size() > 1 && names.stream().noneMatch(joins.renditions::contains);
    return new Title(names, all, inFolders ? new Timing(timing.segmentSeconds(), true) : timing);
  }

  private boolean hasClaims(Title title) {
    return !title.evidence.is(Track.Kind.FILES)
        && !title.evidence.is(Track.Kind.PIECES)
        && !advertisements.contains(title.name());
  }

  private void pool(Title title) {
    for (Claim claim : hasClaims(title) ? Claim.values() : new Claim[0]) {
      Claim.Tally ofTitle = claim.against(title.evidence, title.timing);
      if (!ofTitle.tells()) {
        pooled.merge(
            List.of(title.evidence.highest(Range.LAYOUT), claim), ofTitle, Claim.Tally::plus);
      }
    }
  }

  /** A title that speaks for a claim is not failed for the others. */
  private Claim.Tally tally(Title title, Claim claim) {
    Claim.Tally ofTitle = claim.against(title.evidence, title.timing);
    Claim.Tally all =
        ofTitle.tells()
            ? ofTitle
            : requireNonNull(pooled.get(List.of(title.evidence.highest(Range.LAYOUT), claim)));
    return all.fails() && ofTitle.cases() >= 3 && ofTitle.against() == 0 ? ofTitle : all;
  }

  private void judge(Title title) {
    requests += title.requests();
    if (advertisements.contains(title.name())) {
      checked += title.requests();
      count(
          Outcome.ADVERTISEMENT,
          null,
          title,
          title.evidence.get(Count.BESIDE_OTHERS),
          title.evidence.get(Count.SHOWINGS));
      correct(title, null);
    } else if (hasClaims(title)) {
      judgeClaims(title);
    } else if (title.evidence.is(Track.Kind.PIECES)) {
      if (!title.evidence.is(Range.STATED)) {
        count(Outcome.UNORDERED, null, title, 0, 0);
      }
      correct(title, null);
    } else if (title.evidence.get(Count.HOPS) >= Math.max(20, title.requests() / 3)) {
      count(Outcome.PIECES, null, title, title.evidence.get(Count.HOPS), title.requests());
    } else {
      checked += title.evidence.get(Count.VISITS) > 0 ? title.requests() : 0;
      correct(title, null);
    }
  }

  private void judgeClaims(Title title) {
    Claim failed =
        Arrays.stream(Claim.values())
            .filter(claim -> tally(title, claim).fails())
            .findFirst()
            .orElse(null);
    boolean stated = title.evidence.is(Range.STATED);
    if (failed != null) {
      Claim.Tally ofTitle = failed.against(title.evidence, title.timing);
      count(
          stated ? Outcome.CONTRADICTED : Outcome.UNPLACED,
          failed,
          title,
          ofTitle.against(),
          ofTitle.cases());
    } else if (title.names.stream().allMatch(maybeAdvertisements::contains)) {
      count(Outcome.MAYBE_ADVERTISEMENTS, null, title, 0, 0);
    } else if (title.names.stream().anyMatch(joins.doubted::contains)) {
      count(Outcome.MAYBE_RENDITIONS, null, title, 0, 0);
    } else if (tally(title, Claim.POSITION).tells()) {
      checked += title.requests();
    }
    if (title.names.size() > 1) {
      count(Outcome.JOINED, null, title, title.names.size(), 0);
    }
    if (failed == null && title.timing.live()) {
      count(Outcome.LIVE, null, title, 0, 0);
    }
    if (failed == null && hasOwnLength(title)) {
      count(Outcome.OWN_LENGTH, null, title, 0, 0);
    }
    correct(title, stated ? null : failed);
  }

  private static boolean isRetimed(Title title) {
    TitleEvidence observed = title.evidence;
    return observed.varies(Range.LIVE)
        || observed.is(Range.LIVE) != title.timing.live()
        || hasOwnLength(title);
  }

  private static boolean hasOwnLength(Title title) {
    TitleEvidence observed = title.evidence;
    long micros = Micros.of(title.timing.segmentSeconds());
    return !observed.is(Range.TIMED)
        && micros > 0
        && (micros != observed.highest(Range.SEGMENT_MICROS)
            || observed.lowest(Range.SEGMENT_MICROS) == 0);
  }

  private void correct(Title title, @Nullable Claim failed) {
    TitleEvidence observed = title.evidence;
    boolean replaced =
        !title.timing.live()
            && observed.get(Count.BREAKS_THAT_REPLACE)
                >= Math.max(1, observed.get(Count.BREAKS) / 2.0);
    Boolean advertisement =
        advertisements.contains(title.name()) ? Boolean.TRUE : replaced ? Boolean.FALSE : null;
    boolean needed =
        title.names.size() > 1
            || advertisement != null
            || failed != null
            || (hasClaims(title) && isRetimed(title));
    for (String name : title.names) {
      Correction old = earlier.get(name);
      if (!needed && old == null) {
        continue;
      }
      boolean timed = hasOwnLength(title) || (old != null && old.segmentSeconds() > 0 && !needed);
      Correction next =
          new Correction(
              name,
              title.name(),
              joins.renditions.contains(name),
              joins.audio.contains(name),
              advertisement,
              title.timing.live() && !Boolean.TRUE.equals(advertisement),
              timed ? title.timing.segmentSeconds() : Double.NaN,
              (failed != null || observed.is(Track.Kind.PIECES))
                  ? 0
                  : Math.max(1, observed.highest(Range.STEP)),
              failed == null ? null : failed.label());
      if (needed) {
        corrections.put(name, next);
      }
      if (!next.equals(old)) {
        changed.add(next);
      }
    }
  }

  private void keep(Correction old) {
    corrections.putIfAbsent(old.name(), old);
  }

  private void count(
      Outcome outcome, @Nullable Claim claim, Title title, long against, long cases) {
    String name = title.name().startsWith("\0") ? "" : title.name();
    sums.merge(
        Arrays.asList(outcome, claim),
        new Sum(
            new AuditSummary.Item(outcome, claim, 1, title.requests(), name, against, cases),
            title.requests()),
        Sum::plus);
  }
}
