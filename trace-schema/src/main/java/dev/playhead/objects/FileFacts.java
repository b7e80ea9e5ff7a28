package dev.playhead.objects;

import dev.playhead.trace.Digests;
import dev.playhead.trace.HttpRequest;
import dev.playhead.trace.Micros;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;

/**
 * What a single request cannot tell about its file, and the whole log can: that it is large enough
 * to be media, and that its new size is no aborted transfer.
 */
public final class FileFacts implements Serializable {
  private static final long serialVersionUID = 1;

  private static final long MINUTE_MICROS = 60 * Micros.PER_SECOND;

  /** So many files in a row do not all get other sizes by chance. */
  private static final int LEAST_RUN = 3;

  /** The files with doubtful names of which some responses were large, and others not. */
  private final LongSet large = new LongOpenHashSet();

  /**
   * Series, each with a minute in which its files were being replaced, as a restarted encoder does.
   */
  private final LongSet renewals = new LongOpenHashSet();

  /** Consecutive files whose sizes changed one after the other. */
  private static final class Run {
    final LongArrayList times = new LongArrayList();
    int grown;

    /** An abort is never larger, so a viewer who aborts everything moves all sizes one way. */
    boolean goesBothWays() {
      return grown >= 2 && times.size() - grown >= 2;
    }
  }

  /** Reads them for requests. For one thread. */
  public final class Reader {
    private final StemCache<ObjectKeys.Keyed> stems;

    /** {@code tried} is that of the trial. */
    public Reader(KeyProof proof, Set<Integer> tried) {
      stems =
          new StemCache<>(
              new ObjectKeys(proof, tried::contains, "")::of, keyed -> keyed.standsForAll);
    }

    public boolean isLarge(HttpRequest request) {
      return FileKinds.isLargeEnough(request)
          || (!large.isEmpty() && large.contains(stems.get(request).pathKey(request)));
    }

    public boolean isRenewed(HttpRequest request) {
      return !renewals.isEmpty()
          && renewals.contains(moment(stems.get(request).pathKey(request), request.startMicros()));
    }
  }

  void add(FileFacts other) {
    large.addAll(other.large);
    renewals.addAll(other.renewals);
  }

  /** Takes the files and ranges of one series, in order. */
  void note(List<List<Sighting>> series) {
    List<Run> runs = new ArrayList<>();
    List<Run> open = List.of();
    long bits = 0;
    for (int at = 0; at < series.size(); at++) {
      List<Sighting> file = series.get(at);
      long key = file.get(0).key();
      bits = at > 0 && series.get(at - 1).get(0).key() == key ? bits : 0;
      for (Sighting seen : file) {
        bits |= seen.any();
      }
      if ((bits & Spelling.DOUBTFUL_AND_LARGE) != 0 && (bits & Spelling.DOUBTFUL_AND_SMALL) != 0) {
        large.add(key);
      }
      open =
          file.size() > 1 && file.get(0).offset() == Sighting.WHOLE
              ? extend(open, file, runs)
              : List.of();
    }
    if (runs.size() >= 3 || runs.stream().anyMatch(Run::goesBothWays)) {
      long key = series.get(0).get(0).key();
      runs.forEach(run -> run.times.forEach(time -> renewals.add(moment(key, time))));
    }
  }

  /**
   * Returns the runs that the file's changes go on with or start. Those that get long enough go to
   * {@code runs}.
   */
  private static List<Run> extend(List<Run> open, List<Sighting> file, List<Run> runs) {
    List<Sighting> sizes =
        Sighting.bySize(file).stream()
            .sorted(Comparator.comparingLong(Sighting::firstMicros))
            .toList();
    List<Run> extended = new ArrayList<>();
    long lastMicros = sizes.get(0).lastMicros();
    for (int at = 1; at < sizes.size(); at++) {
      long time = sizes.get(at).firstMicros();
      // Two hosts may be tenants, whose files were never the same.
      if (time - lastMicros > MINUTE_MICROS
          && sizes.get(at).variant() == sizes.get(at - 1).variant()) {
        Run run =
            open.stream()
                .filter(recent -> Math.abs(recent.times.topLong() - time) <= MINUTE_MICROS)
                .findFirst()
                .orElseGet(Run::new);
        run.times.add(time);
        run.grown += sizes.get(at).bytes() > sizes.get(at - 1).bytes() ? 1 : 0;
        extended.add(run);
        if (run.times.size() == LEAST_RUN) {
          runs.add(run);
        }
      }
      lastMicros = Math.max(lastMicros, sizes.get(at).lastMicros());
    }
    return extended;
  }

  private static long moment(long key, long timeMicros) {
    return Digests.mix(ObjectKeys.series(key), timeMicros / MINUTE_MICROS);
  }
}
