package dev.playhead.cli;

import picocli.CommandLine.Option;

/** What system to simulate, and on how much of the log. */
final class ScenarioOptions {
  @Option(
      names = "--partition",
      paramLabel = "P",
      description =
          "none (one cache; the default), server, edges:N, hash:N, title-hash:N, video:N or"
              + " time:1d.")
  @Setting("simulate.partition")
  String partition = "";

  @Option(
      names = "--warmup",
      paramLabel = "DURATION",
      description = "Fill the cache for this long before counting.")
  @Setting("simulate.warmup")
  String warmup = "";

  @Option(
      names = "--sample",
      paramLabel = "SHARE",
      description = "Estimate from this share of the videos or objects, such as 10%%.")
  @Setting("simulate.sample")
  String sample = "";

  @Option(
      names = "--sample-by",
      paramLabel = "UNIT",
      description =
          "video (the default), or object, which is far more exact. Stream-aware policies keep"
              + " whole videos.")
  @Setting("simulate.sample-by")
  String sampleBy = "";

  @Option(names = "--fresh", description = "Reuse no simulation that an earlier command finished.")
  @Setting("simulate.fresh")
  boolean fresh;
}
