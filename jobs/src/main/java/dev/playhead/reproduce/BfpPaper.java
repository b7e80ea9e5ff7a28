package dev.playhead.reproduce;

import dev.playhead.bfp.PaperExperiment;
import dev.playhead.bfp.Scheme;
import dev.playhead.trace.Units;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Wang and Guha, "A Novel Data Caching Scheme for Multimedia Servers", sections 3.2 and 4. */
final class BfpPaper implements Paper {
  private static final String DISK = "Figure 7: disk bandwidth, with memory for 9% of the videos";
  private static final String MEMORY = "Figure 8: memory, with a disk of 30 MB/s";
  private static final List<Scheme> SCHEMES =
      List.of(Scheme.NONE, Scheme.BFP_F, Scheme.BFP_V, Scheme.HOTTEST);
  private static final double CLIP_BYTES = 450e6;

  @Override
  public String name() {
    return "bfp";
  }

  @Override
  public int leastSeeds() {
    return 11;
  }

  @Override
  public List<Trial> trials() {
    return List.of(
        bench -> {
          for (Scheme scheme : SCHEMES) {
            IntStream.of(10, 20, 30, 40, 50)
                .forEach(
                    disk ->
                        bench.plot(
                            DISK,
                            scheme.label(),
                            disk,
                            PaperExperiment.run(scheme, 0.09, disk * 1e6, bench.seed)
                                .peakStreams()));
            IntStream.of(3, 6, 9, 12, 15)
                .forEach(
                    memory ->
                        bench.plot(
                            MEMORY,
                            scheme.label(),
                            memory,
                            PaperExperiment.run(scheme, memory / 100.0, 30e6, bench.seed)
                                .peakStreams()));
          }
        });
  }

  @Override
  public List<Figure> figures() {
    return List.of(
        new Figure(DISK, "disk bandwidth (MB/s)", "peak concurrent streams"),
        new Figure(MEMORY, "memory (% of all videos)", "peak concurrent streams"));
  }

  @Override
  public List<Claim> claims(Measurements data) {
    double[] fixed = data.means(MEMORY, "bfp-f");
    double[] lead =
        IntStream.range(0, fixed.length)
            .mapToDouble(i -> data.means(MEMORY, "bfp-v")[i] - fixed[i])
            .toArray();
    double[] perMegabyte =
        IntStream.range(0, 5)
            .mapToDouble(i -> data.means(DISK, "bfp-f")[i] / (10 * (i + 1)))
            .toArray();
    double[] fixedGain =
        IntStream.range(0, 5).mapToDouble(i -> (fixed[i] - 160) / (3 * (i + 1))).toArray();
    double staging = Scheme.BFP_F.stagingBytes(0.6, CLIP_BYTES, true);
    double circular = Scheme.PIPELINE.stagingBytes(0.6, CLIP_BYTES, false);
    double[] scans =
        DoubleStream.of(0.6, 0.91)
            .map(rate -> Scheme.BFP_F.scanBytes(rate, CLIP_BYTES, 0, CLIP_BYTES) / 1e6)
            .toArray();
    double[] restarts =
        Stream.of(Scheme.BFP_F, Scheme.PIPELINE)
            .mapToDouble(
                scheme -> scheme.restartBytes(0.6, CLIP_BYTES, CLIP_BYTES / 2) / (0.6 * 750_000))
            .toArray();
    return List.of(
        streams("No cache, 10 MB/s", 53, "", data.at(DISK, "none", 10)),
        streams("No cache, 30 MB/s", 160, "", data.at(DISK, "none", 30)),
        streams("BFP_F, 10 MB/s, 9% memory", 58, "", data.at(DISK, "bfp-f", 10)),
        streams("BFP_F, 50 MB/s, 9% memory", 293, "", data.at(DISK, "bfp-f", 50)),
        streams("BFP_F, 30 MB/s, 15% memory", 188, " (339 less 151)", data.at(MEMORY, "bfp-f", 15)),
        streams("BFP_V, 10 MB/s, 9% memory", 97, "", data.at(DISK, "bfp-v", 10)),
        streams("BFP_V, 50 MB/s, 9% memory", 423, "", data.at(DISK, "bfp-v", 50)),
        streams(
            "BFP_V, 30 MB/s, 3% memory, against no cache",
            202, " (26% more)", data.at(MEMORY, "bfp-v", 3)),
        streams(
            "BFP_V, 30 MB/s, 3% memory, against BFP_F",
            206, " (42 more)", data.at(MEMORY, "bfp-v", 3)),
        streams(
            "BFP_V, 30 MB/s, 15% memory",
            339, " (179 or 112% more than no cache)", data.at(MEMORY, "bfp-v", 15)),
        Claim.of(
            "Streams are in proportion to disk bandwidth",
            "proportional",
            Claim.text("BFP_F's streams for each MB/s: {}", perMegabyte),
            Claim.spread(perMegabyte) < 0.05 * perMegabyte[0]),
        Claim.of(
            "BFP_F's gain is in proportion to memory",
            "proportional",
            Claim.text("streams gained for each 1%: {}", fixedGain),
            Claim.rises(fixed),
            Claim.spread(fixedGain) < 0.1 * fixedGain[4]),
        Claim.of(
            "BFP_V beats BFP_F, and by more with more memory",
            "42 to 151 streams more",
            Claim.text("{} more", lead),
            lead[0] > 0,
            Claim.rises(lead)),
        Claim.of(
            "At PCR 0.6 BFP stages far less than a pipeline, for a clip of 450 MB",
            "24 KB against 108 MB",
            Claim.text("{} KiB against {} MB", staging / 1024, circular / 1e6),
            staging == 24 * 1024,
            Math.abs(circular - 108e6) < 1),
        Claim.of(
            "Fast-forward and reverse need no disk",
            "no disk I/O",
            Claim.text("MB read to scan that clip at 10x, at PCR 0.6 and 0.91: {}", scans),
            scans[0] == 0,
            scans[1] == 0),
        Claim.of(
            "Playback restarts after a jump without visible delay",
            "unnoticeable",
            Claim.text("seconds to restart that clip halfway, BFP and pipeline: {}", restarts),
            restarts[0] < 0.1));
  }

  /**
   * It holds if the seeds' range includes the paper's figure, and partly if that is within 5% of
   * it.
   */
  private static Claim streams(
      String setting, int published, String note, DoubleSummaryStatistics peaks) {
    String range =
        Units.plain(peaks.getMin())
            + (peaks.getMax() > peaks.getMin() ? " to " + Units.plain(peaks.getMax()) : "");
    return Claim.of(
        setting + ": peak concurrent streams",
        published + note,
        range + " over " + peaks.getCount() + " seeds",
        published >= peaks.getMin() && published <= peaks.getMax(),
        published >= 0.95 * peaks.getMin() && published <= 1.05 * peaks.getMax());
  }
}
