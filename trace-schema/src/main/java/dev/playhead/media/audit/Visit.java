package dev.playhead.media.audit;

import static java.util.Objects.requireNonNull;

import dev.playhead.media.audit.TitleEvidence.Count;
import dev.playhead.trace.Rules;
import dev.playhead.trace.Sizes;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One client's requests up to a long silence. It puts them into runs, and notes what those show of
 * each title. {@link Transitions} has what happens between titles.
 */
final class Visit {
  /** A title with more runs under way has too many viewers behind the address to follow. */
  private static final int MOST_OPEN_RUNS = 400;

  /** One viewer leaves no more behind, by seeks and changes of rendition. */
  private static final int MOST_RUNS_OF_ONE = 12;

  private static final int MOST_IN_A_SECOND = 30;

  /** Smaller files that follow each other so quickly are hardly whole videos. */
  private static final long PIECE_BYTES = 8_000_000;

  private static final double PIECE_SECONDS = 15;

  /** So early in a visit, its requests may be in no known order. */
  private static final double BURST_SECONDS = 3;

  private final long client;
  private final Evidence evidence;
  private final List<Run> runs = new ArrayList<>();

  private boolean crowded;

  private Visit(long client, Evidence evidence) {
    this.client = client;
    this.evidence = evidence;
  }

  /** The requests come in order of time. */
  static void examine(long client, List<Fetch> fetches, Evidence evidence) {
    Visit visit = new Visit(client, evidence);
    visit.crowded =
        fetches.size()
            > MOST_IN_A_SECOND
                * (10 + fetches.get(fetches.size() - 1).seconds - fetches.get(0).seconds);
    Map<String, List<Fetch>> byTitle = new HashMap<>();
    for (Fetch fetch : fetches) {
      if (fetch.track.kind() != Track.Kind.RANGES || !Sizes.isIndex(fetch.number, fetch.bytes)) {
        byTitle.computeIfAbsent(fetch.title(), unused -> new ArrayList<>()).add(fetch);
      }
    }
    byTitle.values().forEach(visit::examineTitle);
    if (byTitle.size() > 1 && !visit.crowded) {
      visit.countTitlesInStep(fetches, byTitle);
    }
    Transitions.examine(fetches, visit.runs, evidence);
  }

  /** Nobody watches two titles at once, and at the same place. */
  private void countTitlesInStep(List<Fetch> fetches, Map<String, List<Fetch>> byTitle) {
    Map<String, Integer> inStep = new HashMap<>();
    for (int i = 1; i < fetches.size(); i++) {
      Fetch fetch = fetches.get(i);
      Fetch before = fetches.get(i - 1);
      if (fetch.track.isPlaced()
          && fetch.seconds - fetches.get(0).seconds > BURST_SECONDS
          && !fetch.title().equals(before.title())
          && Math.abs(fetch.place - before.place) <= 1) {
        inStep.merge(fetch.title(), 1, Integer::sum);
      }
    }
    inStep.forEach(
        (title, count) ->
            evidence
                .of(title)
                .add(
                    Count.VISITS_IN_STEP,
                    count >= Math.max(5, requireNonNull(byTitle.get(title)).size() / 3) ? 1 : 0));
  }

  private void examineTitle(List<Fetch> fetches) {
    TitleEvidence title = evidence.of(fetches.get(0).title());
    title.add(Count.VISITS, 1);
    title.cover(fetches.get(0).seconds, fetches.get(fetches.size() - 1).seconds);
    if (!fetches.get(0).track.isPlaced()) {
      countHops(fetches, title);
      return;
    }
    group(fetches, fetch -> fetch.track.rendition()).forEach(Visit::place);
    group(fetches, fetch -> fetch.session).forEach(ofSession -> follow(ofSession, title));
  }

  private static Collection<List<Fetch>> group(List<Fetch> fetches, ToLongFunction<Fetch> key) {
    Long2ObjectMap<List<Fetch>> groups = new Long2ObjectOpenHashMap<>(4);
    for (Fetch fetch : fetches) {
      groups.computeIfAbsent(key.applyAsLong(fetch), unused -> new ArrayList<>()).add(fetch);
    }
    return groups.values();
  }

  private static void countHops(List<Fetch> files, TitleEvidence title) {
    for (int i = 1; i < files.size(); i++) {
      Fetch file = files.get(i);
      Fetch before = files.get(i - 1);
      boolean hop =
          file.number != before.number
              && file.seconds - before.seconds <= PIECE_SECONDS
              && before.bytes < PIECE_BYTES;
      title.add(Count.HOPS, hop ? 1 : 0);
    }
  }

  /** Gives one rendition's requests their places. Its own step outranks its layout's. */
  private static void place(List<Fetch> fetches) {
    Track track = fetches.get(0).track;
    double step = Math.max(1, track.step());
    if (track.kind() == Track.Kind.RANGES) {
      step = Math.max(1, fetches.stream().mapToLong(fetch -> fetch.bytes).average().orElseThrow());
    } else if (track.step() != 1) {
      long[] rises =
          IntStream.range(1, fetches.size())
              .mapToLong(i -> fetches.get(i).number - fetches.get(i - 1).number)
              .filter(rise -> rise != 0)
              .sorted()
              .toArray();
      long median = rises.length == 0 ? 0 : rises[rises.length / 2];
      long near =
          Arrays.stream(rises).filter(rise -> rise >= median / 2.0 && rise <= 2.0 * median).count();
      // Renditions' places compare only if they have the same step.
      boolean isMeasured =
          median > 1
              && near >= Math.max(4, 0.6 * rises.length)
              && Math.abs(Math.log(median / step)) > 0.7;
      step = isMeasured && (track.step() > 1 || median >= Rules.LEAST_TICKS) ? median : step;
    }
    for (Fetch fetch : fetches) {
      fetch.place = fetch.number / step;
    }
  }

  /** Finds the runs of one session in a title, and counts the steps that lie in them. */
  private void follow(List<Fetch> fetches, TitleEvidence title) {
    List<Run> all = new ArrayList<>();
    List<Run> open = new ArrayList<>();
    int steps = 0;
    int inRuns = 0;
    @Nullable Fetch[] latest = new Fetch[2];
    for (Fetch fetch : fetches) {
      Run.Fit fit = join(fetch, open);
      if (fit == Run.Fit.NONE) {
        open.removeIf(run -> fetch.seconds - run.last().seconds > Run.SILENCE_SECONDS);
        crowded |= open.size() > MOST_RUNS_OF_ONE;
        if (open.size() == MOST_OPEN_RUNS) {
          fetches.forEach(unfollowed -> unfollowed.run = null);
          return;
        }
        Run run = new Run();
        run.add(fetch);
        fetch.run = run;
        open.add(run);
        all.add(run);
      }
      int lane = fetch.track.audio() ? 1 : 0;
      Fetch before = latest[lane];
      latest[lane] = fetch;
      if (before != null && fit != Run.Fit.AGAIN) {
        steps++;
        inRuns +=
            fit == Run.Fit.NEXT || (!fetch.hasRenditionOf(before) && fetch.goesOnFrom(before))
                ? 1
                : 0;
      }
    }
    title.add(Count.STEPS, steps);
    title.add(Count.STEPS_IN_RUNS, inRuns);
    boolean onlyAudio = latest[0] == null;
    boolean arrived = false;
    for (Run run : all) {
      if (onlyAudio || !run.first().track.audio()) {
        if (!arrived) {
          title.arrive(client, run.first());
          arrived = true;
        }
        title.add(client, run);
      }
    }
    runs.addAll(all);
  }

  /** Puts the request into the latest run that it continues, or else repeats. */
  private static Run.Fit join(Fetch fetch, List<Run> open) {
    Run.Fit best = Run.Fit.NONE;
    for (int i = open.size() - 1; i >= 0; i--) {
      Run run = open.get(i);
      Run.Fit fit = fetch.hasRenditionOf(run.first()) ? run.fit(fetch) : Run.Fit.NONE;
      if (fit == Run.Fit.NEXT) {
        run.add(fetch);
        fetch.run = run;
        return fit;
      }
      if (fit == Run.Fit.AGAIN && best == Run.Fit.NONE) {
        fetch.run = run;
        best = fit;
      }
    }
    return best;
  }
}
