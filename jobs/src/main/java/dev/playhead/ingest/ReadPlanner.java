package dev.playhead.ingest;

import static java.util.Objects.requireNonNull;

import dev.playhead.context.Context;
import dev.playhead.log.FilePart;
import dev.playhead.log.LineSink;
import dev.playhead.tasks.Tasks;
import dev.playhead.trace.Cancellation;
import dev.playhead.trace.Event;
import dev.playhead.trace.Input;
import dev.playhead.trace.LineOutcome;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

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

  /** A file that the workspace holds, or one of this ingest. */
  private record Known(int input, long lines, long digest, long shorterDigest, String marks)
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
            .add(
                new LogPiece(
                    source,
                    earlier.size() + i,
                    FilePart.WHOLE,
                    LogPiece.Known.NOTHING,
                    source.bytes()));
      }
    }
    Map<String, Long> heads =
        sources.stream()
            .filter(source -> source.format() != null)
            .collect(Collectors.toMap(LogSource::name, LogSource::headDigest, (one, other) -> one));
    for (Input input : earlier) {
      // A file that ended within its first record has no head in common with what it grew to.
      boolean stub =
          input.headDigest() == input.digest() && !families.containsKey(input.headDigest());
      Family family =
          families.get(stub ? heads.get(input.file()) : Long.valueOf(input.headDigest()));
      if (family != null) {
        family
            .known()
            .add(
                new Known(
                    input.input(),
                    input.lines(),
                    input.digest(),
                    input.shorterDigest(),
                    Objects.requireNonNullElse(input.marks(), "")));
      }
    }
    List<LogPiece> pieces = new ArrayList<>();
    List<Family> scanned = new ArrayList<>();
    for (Family family : families.values()) {
      if (family.files().size() + family.known().size() > 1) {
        scanned.add(family);
      } else {
        pieces.addAll(family.files());
      }
    }
    if (!scanned.isEmpty()) {
      Tasks.mapInBatches(context.begin("Scanning repeated files"), scanned, ReadPlanner::compare)
          .forEach(pieces::addAll);
    }
    pieces.sort(Comparator.comparingInt(LogPiece::input));
    return Tasks.pack(
        cut(context, pieces, partBytes),
        piece -> piece.bytes() + OPENING_BYTES,
        Math.min(partBytes, TASK_BYTES));
  }

  private static boolean isLarge(LogPiece file, long partBytes) {
    return file.source().traits().contains(LogSource.Trait.DIVISIBLE) && file.bytes() > partBytes;
  }

  /**
   * Tasks count the lines of large files a stretch at a time, which gives each part its first
   * line's number.
   */
  private static List<LogPiece> cut(Context context, List<LogPiece> files, long partBytes) {
    List<Stretch> stretches =
        files.stream()
            .filter(file -> isLarge(file, partBytes))
            .flatMap(
                file ->
                    LongStream.iterate(0, from -> from < file.bytes(), from -> from + partBytes)
                        .mapToObj(
                            from ->
                                new Stretch(
                                    file,
                                    from,
                                    from + partBytes < file.bytes()
                                        ? from + partBytes
                                        : Long.MAX_VALUE)))
            .toList();
    if (stretches.isEmpty()) {
      return files;
    }
    List<List<FilePart.Stretch>> counted =
        Tasks.mapInBatches(
            context.begin("Counting the lines of large files"),
            stretches,
            range ->
                range
                    .file()
                    .source()
                    .withReader(assumption -> {}, reader -> reader.count(range.from(), range.to()))
                    .stream()
                    .toList());
    Map<Integer, List<FilePart.Stretch>> byInput = new HashMap<>();
    for (int i = 0; i < stretches.size(); i++) {
      byInput
          .computeIfAbsent(stretches.get(i).file().input(), unused -> new ArrayList<>())
          .addAll(counted.get(i));
    }
    return files.stream()
        .flatMap(
            file -> {
              List<FilePart> parts = FilePart.of(byInput.getOrDefault(file.input(), List.of()));
              return parts.stream()
                  .map(
                      part ->
                          new LogPiece(
                              file.source(),
                              file.input(),
                              part,
                              file.known(),
                              file.bytes() / parts.size()));
            })
        .toList();
  }

  private record Stretch(LogPiece file, long from, long to) implements Serializable {}

  /** The files, each with what the shorter ones and the stored ones tell about its lines. */
  private static List<LogPiece> compare(Family family) throws IOException {
    List<Known> known = new ArrayList<>(family.known());
    List<Map.Entry<LogPiece, Known>> files = new ArrayList<>();
    for (LogPiece file : family.files()) {
      LineDigest whole =
          family.files().size() > 1
              ? new Prefix(List.of(), Long.MAX_VALUE).scan(file).digest
              : new LineDigest();
      files.add(
          Map.entry(
              file,
              new Known(file.input(), whole.lines(), whole.whole(), whole.withoutLast(), "")));
    }
    files.sort(
        Comparator.<Map.Entry<LogPiece, Known>>comparingLong(file -> file.getValue().lines())
            .thenComparingLong(file -> file.getKey().bytes()));
    Map<Integer, LogPiece.Known> found = new HashMap<>();
    for (Map.Entry<LogPiece, Known> entry : files) {
      LogPiece file = entry.getKey();
      Prefix start = new Prefix(known, known.stream().mapToLong(Known::lines).max().orElse(0));
      long lines = known.isEmpty() ? 0 : knownLines(file, known, start.scan(file));
      Known half = start.completed(file, known);
      // A half line of this very ingest is never read, and a stored one is withdrawn.
      LogPiece.Known fresh =
          half == null
              ? null
              : found.computeIfPresent(
                  half.input(),
                  (input, before) ->
                      new LogPiece.Known(before.lines(), half.lines(), before.completes()));
      found.put(
          file.input(),
          new LogPiece.Known(
              lines,
              0,
              half != null && fresh == null ? Event.origin(half.input(), half.lines()) : 0));
      known.add(entry.getValue());
    }
    return family.files().stream()
        .map(
            file ->
                new LogPiece(
                    file.source(),
                    file.input(),
                    file.part(),
                    requireNonNull(found.get(file.input())),
                    file.bytes()))
        .toList();
  }

  /**
   * The lines of the longest known file that it starts with. Copies of other lines are found among
   * each viewer's events. Without viewers, a file is an older copy if a longer one starts with at
   * least half of it.
   */
  private static long knownLines(LogPiece file, List<Known> known, Prefix start) {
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
    private long matchedDigest;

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

    /**
     * The known file that ends with the start of this one's first new line. If the line was seen at
     * several lengths, the last of those was the one read.
     */
    @Nullable Known completed(LogPiece file, List<Known> known) throws IOException {
      Known found = null;
      for (Known other : known) {
        if ((found == null || found.digest() != other.digest())
            && other.lines() == matched + 1
            && other.shorterDigest() == matchedDigest
            && digest.lines() > matched
            && file.source()
                .log()
                .open(file.source().options())
                .completes(
                    other.lines(),
                    checksum ->
                        LineDigest.of(other.lines(), checksum)
                            == other.digest() - other.shorterDigest())) {
          found = other;
        }
      }
      return found;
    }

    @Override
    public Demand begin(long line, int checksum) {
      Cancellation.check();
      digest.add(line, checksum);
      if (prefixes.contains(digest.whole())) {
        matched = line;
        matchedDigest = digest.whole();
      }
      return line >= lastLine ? Demand.STOP : Demand.PASS;
    }

    @Override
    public void accept(long line, LineOutcome outcome) {}

    @Override
    public void damaged(String reason) {}
  }
}
