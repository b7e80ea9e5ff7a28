package dev.playhead.ingest;

import dev.playhead.objects.KeyAudit;
import dev.playhead.objects.KeyProof;
import dev.playhead.objects.KeyTrial;
import dev.playhead.objects.Sightings;
import dev.playhead.tasks.Producer;
import dev.playhead.tasks.Shuffle;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.ObjectFiles;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Runs {@link KeyTrial}s on all staged requests, side by side. The sightings stay in the
 * workspace's cache, so that an append compares its files with those before it. Without them the
 * evidence so far still counts, and only that comparison is lost.
 */
final class KeyTrials {
  private static final String FOLDER = "sightings";
  private static final String INDEX = "index";

  /** A file's requests mostly come together, and so few fit the processor's cache. */
  private static final int FEW_SIGHTINGS = 1 << 14;

  /** For many ranges it takes more, or else they would travel by the handful. */
  private static final int MOST_SIGHTINGS = 1 << 19;

  private final JavaSparkContext spark;
  private final List<RequestChunk> chunks;
  private final Location from;
  private final Location to;
  private final Index stored;

  private record Index(List<String> files, long sightings) implements Serializable {}

  /** Some sightings on their way to the task that has their series. */
  private record Share(int range, boolean fresh, Sightings sightings) implements Serializable {}

  private record Result(KeyAudit audit, String file, int sightings) implements Serializable {}

  /** Each folder is the cache of a revision. */
  KeyTrials(JavaSparkContext spark, List<RequestChunk> chunks, Location earlier, Location next)
      throws IOException {
    this.spark = spark;
    this.chunks = chunks;
    from = earlier.child(FOLDER);
    to = next.child(FOLDER);
    Set<String> present = from.list().stream().map(Location::name).collect(Collectors.toSet());
    stored =
        ObjectFiles.find(from.child(INDEX), Index.class)
            .filter(index -> present.containsAll(index.files()))
            .orElse(new Index(List.of(), 0));
  }

  /** Only the last trial's sightings are kept. */
  KeyAudit run(KeyProof proof, Set<Integer> tried) throws IOException {
    int ranges =
        Shuffle.partitions(
            chunks.stream().mapToLong(RequestChunk::requests).sum() / 4 + stored.sightings());
    List<Producer<Share>> sources = new ArrayList<>();
    for (List<RequestChunk> taskChunks : RequestChunk.forTasks(chunks)) {
      sources.add(
          shares ->
              sight(
                  taskChunks,
                  new KeyTrial(proof, tried),
                  (int) Math.min(MOST_SIGHTINGS, Math.max(FEW_SIGHTINGS, 1024L * ranges)),
                  sightings -> divide(sightings, ranges, true, shares)));
    }
    for (Location file : stored.files().stream().map(from::child).toList()) {
      sources.add(shares -> divide(ObjectFiles.read(file, Sightings.class), ranges, false, shares));
    }
    to.delete();
    Location folder = to;
    List<Result> results =
        Shuffle.gather(
            spark, sources, Share::range, ranges, 1, shares -> weigh(shares, proof, tried, folder));
    ObjectFiles.write(
        to.child(INDEX),
        new Index(
            results.stream().map(Result::file).toList(),
            results.stream().mapToLong(Result::sightings).sum()));
    KeyAudit all = new KeyAudit();
    results.forEach(result -> all.add(result.audit()));
    return all;
  }

  private static void sight(
      List<RequestChunk> chunks, KeyTrial trial, int batch, Consumer<Sightings> full)
      throws IOException {
    RequestChunk.read(
        chunks,
        UnaryOperator.identity(),
        request -> {
          trial.accept(request);
          if (trial.size() >= batch) {
            full.accept(trial.take());
          }
        });
    full.accept(trial.take());
  }

  private static void divide(
      Sightings sightings, int ranges, boolean fresh, Consumer<Share> shares) {
    List<Sightings> parts = sightings.divide(ranges);
    IntStream.range(0, ranges)
        .filter(range -> parts.get(range).size() > 0)
        .forEach(range -> shares.accept(new Share(range, fresh, parts.get(range))));
  }

  private static Result weigh(
      Iterator<Share> shares, KeyProof proof, Set<Integer> tried, Location folder)
      throws IOException {
    Sightings all = new Sightings();
    Sightings fresh = new Sightings();
    shares.forEachRemaining(share -> (share.fresh() ? fresh : all).add(share.sightings()));
    boolean first = all.size() == 0;
    KeyAudit audit =
        first ? KeyAudit.of(fresh, proof, tried) : KeyAudit.ofAppend(all, fresh, proof, tried);
    Location file = folder.child(UUID.randomUUID().toString());
    ObjectFiles.write(file, first ? fresh : all);
    return new Result(audit, file.name(), (first ? fresh : all).size());
  }
}
