package dev.playhead.media.manifest;

import dev.playhead.media.manifest.RunPacker.PlacedRun;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds segments by the end of a path. It is a trie of folders from the innermost outwards, so a
 * look-up takes one step for each folder of the URL, however many titles there are.
 */
final class SegmentIndex implements Serializable {
  private static final long serialVersionUID = 1;

  private record Listing(
      String video,
      double videoSeconds,
      String rendition,
      boolean audio,
      double bitrate,
      PackedLongs startMicros,
      PackedLongs durationMicros,
      @Nullable Long sequence)
      implements Serializable {
    /** In a live playlist the index may lie outside the list, and is then like the nearest. */
    ListedSegment segment(long index, boolean init, boolean ranged) {
      int nearest = (int) Math.max(0, Math.min(startMicros.size() - 1, index));
      long earlier = sequence == null ? 0 : sequence;
      double seconds = durationMicros.get(nearest) / ListedRendition.MICROS_PER_SECOND;
      double start = startMicros.get(nearest) / ListedRendition.MICROS_PER_SECOND;
      return new ListedSegment(
          video,
          rendition,
          audio,
          bitrate,
          init ? 0 : earlier + index,
          init ? 0 : start + (earlier + index - nearest) * seconds,
          init ? 0 : seconds,
          videoSeconds,
          init,
          ranged);
    }
  }

  private record ListedRun(Listing listing, SegmentRun run) implements Serializable {}

  private record Folder(Map<String, Folder> parents, Map<String, List<ListedRun>> files)
      implements Serializable {
    Folder() {
      this(new HashMap<>(2), new HashMap<>(2));
    }
  }

  private final Folder root = new Folder();

  SegmentIndex(List<Title> titles) {
    // Most titles repeat the same few names, and their renditions the same times.
    Map<String, String> names = new HashMap<>();
    Map<PackedLongs, PackedLongs> times = new HashMap<>();
    for (Title title : titles) {
      for (ListedRendition rendition : title.renditions()) {
        Listing listing =
            new Listing(
                title.name(),
                title.seconds(),
                shared(names, rendition.name()),
                rendition.audio(),
                rendition.bitrate(),
                shared(times, rendition.startMicros()),
                shared(times, rendition.durationMicros()),
                rendition.sequence());
        for (PlacedRun placed : rendition.runs()) {
          Folder folder = root;
          for (String path = placed.folder(); !path.isEmpty(); path = ManifestPaths.folder(path)) {
            folder =
                folder
                    .parents()
                    .computeIfAbsent(
                        shared(names, ManifestPaths.name(path)), unused -> new Folder());
          }
          folder
              .files()
              .computeIfAbsent(shared(names, placed.name()), unused -> new ArrayList<>(1))
              .add(new ListedRun(listing, placed.run()));
        }
      }
    }
  }

  private static <T> T shared(Map<T, T> pool, T value) {
    return pool.computeIfAbsent(value, unused -> value);
  }

  boolean isEmpty() {
    return root.parents().isEmpty() && root.files().isEmpty();
  }

  @Nullable ListedSegment find(String path, @Nullable Long rangeStart) {
    int slash = path.lastIndexOf('/');
    Search search = new Search(path.substring(slash + 1), rangeStart);
    search.descend(root, path, slash);
    return search.matches == 1 ? search.found : null;
  }

  private static final class Search {
    private final String name;
    private final @Nullable Long rangeStart;
    private boolean fileIsListed;
    private int matches;
    private @Nullable ListedSegment found;

    Search(String name, @Nullable Long rangeStart) {
      this.name = name;
      this.rangeStart = rangeStart;
    }

    /** Tries the longest suffix first. The rest of the path ends before the slash. */
    void descend(Folder folder, String path, int slash) {
      int end = slash;
      while (end > 0 && path.charAt(end - 1) == '/') {
        end--;
      }
      if (end > 0 && !folder.parents().isEmpty()) {
        int before = path.lastIndexOf('/', end - 1);
        Folder parent = folder.parents().get(path.substring(before + 1, end));
        if (parent != null) {
          descend(parent, path, before);
        }
      }
      if (!fileIsListed && !folder.files().isEmpty()) {
        matchName(folder.files().getOrDefault(name, List.of()));
        matchNumbers(folder, false);
        if (!fileIsListed) {
          matchNumbers(folder, true);
        }
      }
    }

    private void matchName(List<ListedRun> runs) {
      for (ListedRun listed : runs) {
        fileIsListed = true;
        if (!(listed.run() instanceof SegmentRun.Ranges ranges)) {
          match(listed, 0, false);
        } else if (runs.size() == 1 && ranges.starts().size() == 1) {
          match(listed, rangeStart == null ? ranges.starts().get(0) : rangeStart, false);
        } else if (rangeStart != null) {
          match(listed, rangeStart, true);
        }
      }
    }

    /** With {@code beyond}, among the segments before and after those of a live playlist. */
    private void matchNumbers(Folder folder, boolean beyond) {
      int start = 0;
      while (start < name.length()) {
        int end = FileNames.digitsEnd(name, start);
        if (end > start) {
          for (ListedRun listed :
              folder.files().getOrDefault(FileNames.pattern(name, start, end), List.of())) {
            if (listed.run() instanceof SegmentRun.NumberedFiles files
                && end - start <= FileNames.MAX_DIGITS) {
              long number = Long.parseLong(name, start, end, 10);
              if (beyond) {
                matchBeyond(listed.listing(), files, number);
              } else if (files.digits() == end - start) {
                match(listed, number, false);
              }
            }
          }
        }
        start = end + 1;
      }
    }

    private void matchBeyond(Listing listing, SegmentRun.NumberedFiles files, long number) {
      long index = files.firstIndex() + number - files.numbers().get(0);
      if (listing.sequence() != null && files.countsByOne() && listing.sequence() + index >= 0) {
        ListedSegment segment = listing.segment(index, false, false);
        // A playlist has two runs where its numbers gain a digit.
        matches +=
            found != null
                    && found.index() == segment.index()
                    && found.rendition().equals(segment.rendition())
                    && found.video().equals(segment.video())
                ? 0
                : 1;
        fileIsListed = true;
        found = segment;
      }
    }

    private void match(ListedRun listed, long value, boolean ranged) {
      int index = listed.run().indexOf(value);
      if (index != SegmentRun.ABSENT) {
        fileIsListed = true;
        matches++;
        found = listed.listing().segment(index, index == SegmentRun.INIT, ranged);
      }
    }
  }
}
