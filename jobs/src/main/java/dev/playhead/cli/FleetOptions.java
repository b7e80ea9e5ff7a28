package dev.playhead.cli;

import picocli.CommandLine.Option;

/** What {@code advise} is told of the servers, and asked about them. */
final class FleetOptions {
  @Option(
      names = "--one-cache",
      description = "The servers that the log names share one cache (default: each has its own).")
  @Setting("advise.one-cache")
  boolean oneCache;

  @Option(names = "--edges", paramLabel = "N", description = "Also size for this many edges.")
  @Setting("advise.edges")
  String edges = "";

  @Option(
      names = "--hash-by",
      paramLabel = "object|title",
      description = "What hashed edges divide (default: object).")
  @Setting("advise.hash-by")
  String hashBy = "";

  @Option(
      names = "--peers",
      paramLabel = "IP:PORT,...",
      description =
          "Each edge's private address, with a free port. The settings of other layouts name them.")
  @Setting("advise.peers")
  String peers = "";

  @Option(names = "--shield", paramLabel = "IP:PORT", description = "Where a shield would listen.")
  @Setting("advise.shield")
  String shield = "";

  @Option(
      names = "--size",
      paramLabel = "SIZE",
      description = "The size of one edge's cache today, if you know it.")
  @Setting("advise.size")
  String size = "";

  @Option(
      names = "--latency",
      paramLabel = "DURATION",
      description = "The time until the origin answers, for prefetching (default: 100ms).")
  @Setting("advise.latency")
  String latency = "";

  @Option(
      names = "--idle-after",
      paramLabel = "DURATION",
      description = "List the titles that nobody has played for this long (default: 7d).")
  @Setting("advise.idle-after")
  String idleAfter = "";

  @Option(names = "--no-changes", description = "Leave out the list of changes, which is quicker.")
  @Setting("advise.no-changes")
  boolean noChanges;
}
