package dev.playhead.reproduce;

import dev.playhead.bfp.Mrd;
import dev.playhead.bfp.PaperExperiment;
import dev.playhead.bfp.Scheme;
import dev.playhead.reproduce.Evidence.Numbers;
import dev.playhead.reproduce.Evidence.Ordering;
import dev.playhead.reproduce.Evidence.Value;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Wang and Guha, "A Novel Data Caching Scheme for Multimedia Servers", sections 3.2 and 4. */
final class BfpPaper implements Paper {
  private static final String DISK = "Figure 7: disk bandwidth, with memory for 9% of the videos";
  private static final String MEMORY = "Figure 8: memory, with a disk of 30 MB/s";
  private static final List<Scheme> SCHEMES =
      List.of(Scheme.NONE, Scheme.BFP_F, Scheme.BFP_V, Scheme.HOTTEST);
  private static final String EXACT = "exact rates";
  private static final String MORE_PAGES = "tenths, rounded to more pages";
  private static final String FEWER_PAGES = "tenths, rounded to fewer pages";
  private static final double CLIP_BYTES = 450e6;

  @Override
  public String name() {
    return "bfp";
  }

  @Override
  public int leastSeeds() {
    return 11;
  }

  /**
   * The paper gives units of ten pages as an example, and does not say whether or how its
   * experiments round to them.
   */
  @Override
  public List<String> readings() {
    return List.of(EXACT, MORE_PAGES, FEWER_PAGES);
  }

  @Override
  public List<Trial> trials() {
    return List.of(
        bench -> {
          SCHEMES.forEach(scheme -> sweep(bench, scheme.label(), scheme, scheme::rates));
          for (String reading : List.of(MORE_PAGES, FEWER_PAGES)) {
            sweep(
                bench,
                variable(reading),
                Scheme.BFP_V,
                (heat, sizes, memory) ->
                    Mrd.variableRates(heat, sizes, memory, 10, reading.equals(MORE_PAGES)));
          }
        });
  }

  private static void sweep(
      TrialRun bench, String series, Scheme scheme, PaperExperiment.Allotment allotment) {
    for (int step = 1; step <= 5; step++) {
      bench.plot(
          DISK,
          series,
          10.0 * step,
          PaperExperiment.run(scheme, allotment, 0.09, 10e6 * step, bench.seed).peakStreams());
      bench.plot(
          MEMORY,
          series,
          3.0 * step,
          PaperExperiment.run(scheme, allotment, 3 * step / 100.0, 30e6, bench.seed).peakStreams());
    }
  }

  /** The series of BFP_V under a reading. */
  private static String variable(String reading) {
    return reading.equals(EXACT) ? "bfp-v" : "bfp-v, " + reading;
  }

  @Override
  public List<Figure> figures() {
    return List.of(
        new Figure(DISK, "disk bandwidth (MB/s)", "peak concurrent streams"),
        new Figure(MEMORY, "memory (% of all videos)", "peak concurrent streams"));
  }

  @Override
  public List<Claim> claims(Measurements data, String reading) {
    return Stream.concat(capacityClaims(data, variable(reading)).stream(), layoutClaims().stream())
        .toList();
  }

  /** The published points of one curve are one finding. */
  private static List<Claim> capacityClaims(Measurements data, String series) {
    List<Sample> none = data.series(MEMORY, "none");
    List<Sample> fixed = data.series(MEMORY, "bfp-f");
    List<Sample> variable = data.series(MEMORY, series);
    List<Sample> lead =
        IntStream.range(0, fixed.size())
            .mapToObj(i -> variable.get(i).minus(fixed.get(i)))
            .toList();
    List<Sample> fixedGain =
        IntStream.range(0, fixed.size())
            .mapToObj(i -> fixed.get(i).minus(none.get(i)).over(Sample.of(3 * (i + 1))))
            .toList();
    return List.of(
        streams(
            "No cache, at 10 and 30 MB/s",
            "53, 160",
            Value.of(data.at(DISK, "none", 10), 53),
            Value.of(data.at(DISK, "none", 30), 160)),
        streams(
            "BFP_F with 9% memory at 10 and 50 MB/s, and with 15% at 30 MB/s",
            "58, 293, 188 (339 less 151)",
            Value.of(data.at(DISK, "bfp-f", 10), 58),
            Value.of(data.at(DISK, "bfp-f", 50), 293),
            Value.of(data.at(MEMORY, "bfp-f", 15), 188)),
        streams(
            "BFP_V with 9% memory, at 10 and 50 MB/s",
            "97, 423",
            Value.of(data.at(DISK, series, 10), 97),
            Value.of(data.at(DISK, series, 50), 423)),
        streams(
            "BFP_V at 30 MB/s, with 3% and 15% memory",
            "202 (26% more than no cache) or 206 (42 more than BFP_F), 339",
            new Value(data.at(MEMORY, series, 3), 202, 206),
            Value.of(data.at(MEMORY, series, 15), 339)),
        new Claim(
            "BFP_F's gain is in proportion to memory",
            "proportional",
            Claim.text("streams gained for each 1%: {}", fixedGain),
            new Numbers(
                fixedGain.stream()
                    .map(gain -> Value.of(gain, Sample.mean(fixedGain).mean()))
                    .toList())),
        new Claim(
            "BFP_V beats BFP_F, and by more with more memory",
            "a growing lead",
            Claim.text("{} more streams", lead),
            Ordering.below(fixed.get(0), variable.get(0)).and(Ordering.rising(lead))));
  }

  private static List<Claim> layoutClaims() {
    Sample staging = Sample.of(Scheme.BFP_F.stagingBytes(0.6, CLIP_BYTES, true) / 1024.0);
    Sample circular = Sample.of(Scheme.PIPELINE.stagingBytes(0.6, CLIP_BYTES, false) / 1e6);
    // The paper's fast-forward skips the D-fragments, so its speed follows from the rate.
    List<Double> speeds = Stream.of(0.6, 0.91).map(rate -> 1 / (1 - rate)).toList();
    List<Sample> scans =
        Stream.of(0.6, 0.91)
            .map(
                rate ->
                    Sample.of(
                        Math.rint(
                                Scheme.BFP_F.scanBytes(
                                    rate, CLIP_BYTES, 0, CLIP_BYTES, 1 / (1 - rate)))
                            / 1e6))
            .toList();
    List<Sample> restarts =
        Stream.of(Scheme.BFP_F, Scheme.PIPELINE)
            .map(
                scheme ->
                    Sample.of(
                        scheme.restartBytes(0.6, CLIP_BYTES, CLIP_BYTES / 2) / (0.6 * 750_000)))
            .toList();
    return List.of(
        new Claim(
            "At PCR 0.6 BFP stages far less than a pipeline, for a clip of 450 MB",
            "24 KB against 108 MB",
            Claim.text("{} KiB against {} MB", staging, circular),
            Numbers.of(Value.of(staging, 24), Value.of(circular, 108))),
        new Claim(
            "Fast-forward and reverse need no disk",
            "no disk I/O",
            Claim.text(
                "MB read to scan that clip at PCR 0.6 and 0.91: {}. The cached fragments give"
                    + " speeds of {}, and a slower scan needs the disk",
                scans,
                speeds),
            new Numbers(scans.stream().map(read -> Value.of(read, 0)).toList())),
        new Claim(
            "After a jump BFP restarts much sooner than a pipeline",
            "without visible delay",
            Claim.text("seconds to restart that clip halfway, BFP and pipeline: {}", restarts),
            Ordering.rising(restarts).much()));
  }

  private static Claim streams(String setting, String published, Value... peaks) {
    return new Claim(
        setting + ": peak concurrent streams",
        published,
        Claim.text(
            "{} (means of {} seeds)",
            Stream.of(peaks).map(Value::measured).toList(),
            peaks[0].measured().seeds()),
        Numbers.of(peaks));
  }
}
