package dev.playhead.ingest;

import dev.playhead.context.CodeDigest;
import dev.playhead.media.audit.Evidence;
import dev.playhead.media.audit.TitleAudit;
import dev.playhead.media.audit.TrailWriter;
import dev.playhead.media.audit.Trails;
import dev.playhead.tasks.Producer;
import dev.playhead.tasks.Shuffle;
import dev.playhead.tasks.Tasks;
import dev.playhead.trace.Correction;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.ObjectFiles;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Runs the {@link TitleAudit} on the trails of all named requests. Tasks examine the clients side
 * by side, and one judges the titles. The evidence stays in the workspace's cache, so that an
 * append adds to it. Without it the corrections so far still stand.
 *
 * @param stored the evidence of earlier ingests, which need not exist
 * @param next where the evidence goes
 */
record TitleAudits(
    Location stored,
    Location next,
    Location staging,
    List<Correction> earlier,
    String advertisements)
    implements Serializable {
  /** The file's name in a revision's cache. */
  static String fileName() {
    return "titles-" + CodeDigest.ofPlayhead();
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Lot(int number, byte[] bytes) implements Serializable {}

  /** Returns the file for {@link #run}. */
  static Location stage(TrailWriter trails, Location staging) throws IOException {
    return write(trails.finish(), staging);
  }

  /** Each of the files has that many lots. */
  TitleAudit.Result run(JavaSparkContext spark, List<Location> trails, int lots) {
    List<Producer<Lot>> sources = trails.stream().map(TitleAudits::lots).toList();
    // A small log is quicker without the shuffle.
    List<Location> examined =
        lots == 1
            ? List.of()
            : Shuffle.gather(
                spark,
                sources,
                Lot::number,
                lots,
                1,
                lotTrails -> write(examine(lotTrails), staging));
    return Tasks.map(
            spark, List.of(examined), files -> judge(lots == 1 ? sources : List.of(), files))
        .get(0);
  }

  private TitleAudit.Result judge(List<Producer<Lot>> unexamined, List<Location> examined)
      throws IOException {
    List<Lot> lots = new ArrayList<>();
    for (Producer<Lot> source : unexamined) {
      source.produce(lots::add);
    }
    Evidence all = ObjectFiles.find(stored, Evidence.class).orElseGet(Evidence::new);
    all.add(examine(lots.iterator()));
    for (Location file : examined) {
      all.add(ObjectFiles.read(file, Evidence.class));
    }
    next.delete();
    ObjectFiles.write(next, all);
    return TitleAudit.judge(all, earlier, advertisements);
  }

  private static Evidence examine(Iterator<Lot> lots) throws IOException {
    Trails trails = new Trails();
    while (lots.hasNext()) {
      trails.add(lots.next().bytes());
    }
    return trails.examine();
  }

  private static Producer<Lot> lots(Location file) {
    return lots -> {
      byte[][] all = ObjectFiles.read(file, byte[][].class);
      IntStream.range(0, all.length).forEach(number -> lots.accept(new Lot(number, all[number])));
    };
  }

  private static Location write(Serializable value, Location staging) throws IOException {
    Location file = staging.child("audit").child(UUID.randomUUID().toString());
    ObjectFiles.write(file, value);
    return file;
  }
}
