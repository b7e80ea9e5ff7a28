package dev.playhead.media.manifest;

import io.lindstrom.m3u8.model.ByteRange;
import io.lindstrom.m3u8.model.MediaPlaylist;
import io.lindstrom.m3u8.model.MediaSegment;
import io.lindstrom.m3u8.model.PlaylistType;
import io.lindstrom.m3u8.model.SegmentMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Lists the segments of a media playlist (RFC 8216, section 4.3.2). */
final class HlsSegments {
  private HlsSegments() {}

  /** Where the declared bitrate is NaN, byte ranges or {@code EXT-X-BITRATE} may give one. */
  static ListedRendition.Builder list(
      MediaPlaylist playlist, PlaylistUris uris, double declaredBitrate) {
    ListedRendition.Builder rendition = new ListedRendition.Builder();
    if (isLive(playlist)) {
      if (playlist.mediaSequence() < 0) {
        throw uris.file().badSegment(0, "the media sequence is negative");
      }
      rendition.follow(playlist.mediaSequence());
    }
    double start = 0;
    double taggedBitrate = Double.NaN;
    String previousPath = "";
    ByteSpan previousRange = null;
    for (MediaSegment segment : playlist.mediaSegments()) {
      double seconds = segment.duration();
      if (!Double.isFinite(seconds) || seconds < 0) {
        throw uris.file().badSegment(rendition.size(), "the segment lasts " + seconds + " seconds");
      }
      if (segment.segmentMap().isPresent()) {
        SegmentMap map = segment.segmentMap().get();
        rendition.addInitialization(
            List.of(uris.resolve(map.uri())), span(map.byteRange().orElse(null), 0));
      }
      String path = uris.resolve(segment.uri());
      ByteRange listed = segment.byteRange().orElse(null);
      if (listed != null
          && listed.offset().isEmpty()
          && (previousRange == null || !path.equals(previousPath))) {
        throw uris.file()
            .badSegment(
                rendition.size(),
                "the byte range has no offset, and follows no range of the same file");
      }
      ByteSpan range = span(listed, previousRange == null ? 0 : previousRange.end());
      if (segment.bitrate().isPresent()) {
        taggedBitrate = segment.bitrate().get() * 1000.0;
      }
      double segmentBitrate =
          range == null || seconds == 0
              ? taggedBitrate
              : (range.end() - range.start()) * 8.0 / seconds;
      rendition.add(
          List.of(path),
          range,
          start,
          seconds,
          declaredBitrate > 0 ? declaredBitrate : segmentBitrate);
      start += seconds;
      previousPath = path;
      previousRange = range;
    }
    return rendition;
  }

  static boolean isLive(MediaPlaylist playlist) {
    return playlist.ongoing() && playlist.playlistType().orElse(null) != PlaylistType.VOD;
  }

  private static @Nullable ByteSpan span(@Nullable ByteRange range, long defaultOffset) {
    if (range == null) {
      return null;
    }
    long start = range.offset().orElse(defaultOffset);
    return new ByteSpan(start, start + range.length());
  }
}
