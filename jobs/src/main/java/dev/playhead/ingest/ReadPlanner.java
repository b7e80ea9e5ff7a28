package dev.playhead.ingest;

import static java.util.Objects.requireNonNull;

import dev.playhead.context.Context;
import dev.playhead.log.FilePart;
import dev.playhead.log.LineSink;
import dev.playhead.tasks.Tasks;
import dev.playhead.trace.Cancellation;
import dev.playhead.trace.Input;
import dev.playhead.trace.LineOutcome;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Cuts large files into pieces, and finds the lines that an earlier or another file already holds.
 */
final class ReadPlanner {
  private static final long TASK_BYTES = 16 << 20;

  /** Opening a file takes about as long as reading this much of it. */
  private static final long OPENING_BYTES = 16 << 10;

  /** Fewer lines can be equal by chance. */
  private static final int LEAST_COPIED_LINES = 16;

  private ReadPlanner() {}

  private record Known(long lines, long digest, long shorterDigest, String marks)
      implements Serializable {}

  /** Files that begin alike, with the earlier inputs that do too. */
  private record Family(List<LogPiece> files, List<Known> known) implements Serializable {}

  /** The pieces of each task. Only large or related files are scanned for this. */
  static List<List<LogPiece>> plan(Context context, List<LogSource> sources, List<Input> earlier) {
    long partBytes = (long) context.settings().bytes("ingest.part-size");
    Map<Long, Family> families = new LinkedHashMap<>();
    for (int i = 0; i < sources.size(); i++) {
      LogSource source = sources.get(i);
      if (source.format() != null) {
        families
            .computeIfAbsent(
                source.headDigest(), unused -> new Family(new ArrayList<>(), new ArrayList<>()))
            .files()
            .add(new LogPiece(source, earlier.size() + i, FilePart.WHOLE, 0, source.bytes()));
      }
    }
    earlier.stream()
        .filter(input -> families.containsKey(input.headDigest()))
        .forEach(
            input ->
                requireNonNull(families.get(input.headDigest()))
                    .known()
                    .add(
                        new Known(
                            input.lines(),
                            input.digest(),
                            input.shorterDigest(),
                            Objects.requireNonNullElse(input.marks(), ""))));
    List<LogPiece> pieces = new ArrayList<>();
    List<Family> scanned = new ArrayList<>();
    for (Family family : families.values()) {
      if (family.files().size() + family.known().size() > 1
          || isLarge(family.files().get(0), partBytes)) {
        scanned.add(family);
      } else {
        pieces.addAll(family.files());
      }
    }
    if (!scanned.isEmpty()) {
      Tasks.mapInBatches(
              context.begin("Scanning large and repeated files"),
              scanned,
              family -> cut(family, partBytes))
          .forEach(pieces::addAll);
    }
    pieces.sort(Comparator.comparingInt(LogPiece::input));
    return Tasks.pack(
        pieces, piece -> piece.bytes() + OPENING_BYTES, Math.min(partBytes, TASK_BYTES));
  }

  private static boolean isLarge(LogPiece file, long partBytes) {
    return file.source().traits().contains(LogSource.Trait.DIVISIBLE) && file.bytes() > partBytes;
  }

  private static List<LogPiece> cut(Family family, long partBytes) throws IOException {
    List<Known> known = new ArrayList<>(family.known());
    List<Map.Entry<LogPiece, Known>> files = new ArrayList<>();
    for (LogPiece file : family.files()) {
      LineDigest whole =
          family.files().size() > 1
              ? new Prefix(List.of(), Long.MAX_VALUE).scan(file).digest
              : new LineDigest();
      files.add(Map.entry(file, new Known(whole.lines(), whole.whole(), whole.withoutLast(), "")));
    }
    files.sort(Comparator.comparingLong(file -> file.getValue().lines()));
    List<LogPiece> pieces = new ArrayList<>();
    for (Map.Entry<LogPiece, Known> entry : files) {
      LogPiece file = entry.getKey();
      long skip = known.isEmpty() ? 0 : knownLines(file, known);
      known.add(entry.getValue());
      List<FilePart> parts =
          isLarge(file, partBytes)
              ? file.source().withReader(assumption -> {}, reader -> reader.split(partBytes))
              : List.of(FilePart.WHOLE);
      parts.forEach(
          part ->
              pieces.add(
                  new LogPiece(
                      file.source(), file.input(), part, skip, file.bytes() / parts.size())));
    }
    return pieces;
  }

  /**
   * The lines of the longest known file that it starts with. Copies of other lines are found among
   * each viewer's events. Without viewers, a file is an older copy if a longer one starts with at
   * least half of it.
   */
  private static long knownLines(LogPiece file, List<Known> known) throws IOException {
    Prefix start =
        new Prefix(known, known.stream().mapToLong(Known::lines).max().orElse(0)).scan(file);
    long lines = start.digest.lines();
    boolean older =
        file.source().traits().contains(LogSource.Trait.ANONYMOUS)
            && lines >= LEAST_COPIED_LINES
            && known.stream()
                .anyMatch(
                    other ->
                        other.lines() > lines && other.marks().startsWith(start.digest.marks()));
    return older ? lines : start.matched;
  }

  /** Digests a file's first lines, and finds the longest known file that it starts with. */
  private static final class Prefix implements LineSink {
    final LineDigest digest = new LineDigest();
    long matched;

    private final LongSet prefixes = new LongOpenHashSet();
    private final long lastLine;

    Prefix(List<Known> known, long lastLine) {
      this.lastLine = lastLine;
      for (Known file : known) {
        prefixes.add(file.digest());
        prefixes.add(file.shorterDigest());
      }
    }

    Prefix scan(LogPiece file) throws IOException {
      file.source().read(FilePart.WHOLE, this, assumption -> {});
      return this;
    }

    @Override
    public Demand begin(long line, int checksum) {
      Cancellation.check();
      digest.add(line, checksum);
      matched = prefixes.contains(digest.whole()) ? line : matched;
      return line >= lastLine ? Demand.STOP : Demand.PASS;
    }

    @Override
    public void accept(long line, LineOutcome outcome) {}

    @Override
    public void damaged(String reason) {}
  }
}
