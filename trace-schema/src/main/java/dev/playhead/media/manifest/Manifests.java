package dev.playhead.media.manifest;

import dev.playhead.api.InputException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The segments that a folder of manifests lists. It is immutable, and safe to share among threads.
 */
public final class Manifests implements Serializable {
  public static final Manifests NONE = new Manifests(new SegmentIndex(List.of()));

  private static final long serialVersionUID = 1;

  private final SegmentIndex index;

  private Manifests(SegmentIndex index) {
    this.index = index;
  }

  /**
   * Reads files named {@code .mpd} as DASH, and all others as HLS.
   *
   * @throws InputException if one is malformed, or names a playlist that is not among them
   */
  public static Manifests read(SortedMap<String, byte[]> filesByPathBelowTheFolder) {
    // Of two listings of a rendition the first counts, and only DASH gives its bitrate without
    // audio.
    List<Title> titles = new ArrayList<>();
    SortedMap<String, byte[]> playlists = new TreeMap<>();
    filesByPathBelowTheFolder.forEach(
        (path, content) -> {
          if (isDash(path)) {
            titles.add(DashReader.read(path, content));
          } else {
            playlists.put(path, content);
          }
        });
    titles.addAll(HlsReader.read(playlists));
    return new Manifests(new SegmentIndex(TitleNames.assign(titles)));
  }

  /** The paths of the playlists that a master playlist names. Other manifests name none. */
  public static List<String> playlistsNamedBy(String path, byte[] content) {
    return isDash(path) ? List.of() : HlsReader.playlistsNamedBy(new PlaylistFile(path, content));
  }

  public boolean isEmpty() {
    return index.isEmpty();
  }

  private static boolean isDash(String path) {
    return path.toLowerCase(Locale.ROOT).endsWith(".mpd");
  }

  /**
   * The segment whose path is the longest suffix of the URL's, in whole folders. Null if there is
   * none, or several.
   *
   * @param urlPath decoded, and without a query
   * @param rangeStart the first byte asked for, which tells the ranges of one file apart
   */
  public @Nullable ListedSegment find(String urlPath, @Nullable Long rangeStart) {
    return index.find(urlPath, rangeStart);
  }
}
