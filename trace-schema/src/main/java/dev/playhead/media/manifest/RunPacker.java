package dev.playhead.media.manifest;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Packs a rendition's segments into runs as they are listed. */
final class RunPacker {
  /** A run with its place. The name is a {@link FileNames#pattern} if the files are numbered. */
  record PlacedRun(String folder, String name, SegmentRun run) {}

  private final List<PlacedRun> runs = new ArrayList<>();

  // The open run: its first segment, and the numbers or range starts so far.
  private String firstPath = "";
  private int firstIndex;
  private int count;
  private final LongList values = new LongArrayList();
  private final LongList gaps = new LongArrayList();
  private long rangeEnd;
  private int numberStart;
  private int numberEnd;

  static PlacedRun initialization(String path, @Nullable ByteSpan range) {
    RunPacker packer = new RunPacker();
    packer.add(SegmentRun.INIT, path, range);
    return packer.finish().get(0);
  }

  void add(int index, String path, @Nullable ByteSpan range) {
    boolean continues =
        count > 0
            && index == firstIndex + count
            && (range == null ? takeNumber(path) : continuesRanges(path, range));
    if (!continues) {
      close();
      firstPath = path;
      firstIndex = index;
    }
    if (range != null) {
      values.add(range.start());
      gaps.add(count == 0 ? 0 : range.start() - rangeEnd);
      rangeEnd = range.end();
    }
    count++;
  }

  List<PlacedRun> finish() {
    close();
    return runs;
  }

  private boolean continuesRanges(String path, ByteSpan range) {
    return !gaps.isEmpty() && path.equals(firstPath) && range.start() >= rangeEnd;
  }

  /** Adds the path's number to the run, if that is higher and all else is the same. */
  private boolean takeNumber(String path) {
    if (!gaps.isEmpty()
        || path.length() != firstPath.length()
        || (count == 1 && !locateNumber(path))) {
      return false;
    }
    if (!path.regionMatches(0, firstPath, 0, numberStart)
        || FileNames.digitsEnd(path, numberStart) != numberEnd
        || !path.regionMatches(numberEnd, firstPath, numberEnd, path.length() - numberEnd)) {
      return false;
    }
    long previous = count == 1 ? number(firstPath) : values.getLong(count - 1);
    if (number(path) <= previous) {
      return false;
    }
    if (count == 1) {
      values.add(previous);
    }
    values.add(number(path));
    return true;
  }

  /** A run's second name shows which of the first's numbers counts. */
  private boolean locateNumber(String second) {
    int differs = 0;
    while (differs < second.length() && second.charAt(differs) == firstPath.charAt(differs)) {
      differs++;
    }
    numberStart = FileNames.digitsStart(firstPath, differs);
    numberEnd = FileNames.digitsEnd(firstPath, differs);
    return numberEnd > differs
        && numberEnd - numberStart <= FileNames.MAX_DIGITS
        && firstPath.indexOf('/', differs) < 0;
  }

  private long number(String path) {
    return Long.parseLong(path, numberStart, numberEnd, 10);
  }

  private void close() {
    if (count == 0) {
      return;
    }
    String folder = ManifestPaths.folder(firstPath);
    String name = ManifestPaths.name(firstPath);
    SegmentRun run;
    if (!gaps.isEmpty()) {
      run =
          new SegmentRun.Ranges(
              firstIndex, new PackedLongs(values), new PackedLongs(gaps), rangeEnd);
    } else if (count == 1) {
      run = new SegmentRun.WholeFile(firstIndex);
    } else {
      int nameStart = firstPath.length() - name.length();
      name = FileNames.pattern(name, numberStart - nameStart, numberEnd - nameStart);
      run =
          new SegmentRun.NumberedFiles(
              firstIndex, numberEnd - numberStart, new PackedLongs(values));
    }
    runs.add(new PlacedRun(folder, name, run));
    count = 0;
    values.clear();
    gaps.clear();
  }
}
