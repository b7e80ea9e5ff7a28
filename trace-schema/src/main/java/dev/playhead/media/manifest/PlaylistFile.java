package dev.playhead.media.manifest;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lindstrom.m3u8.model.MasterPlaylist;
import io.lindstrom.m3u8.model.MediaPlaylist;
import io.lindstrom.m3u8.model.Playlist;
import io.lindstrom.m3u8.parser.AbstractPlaylistParser;
import io.lindstrom.m3u8.parser.MasterPlaylistParser;
import io.lindstrom.m3u8.parser.MediaPlaylistParser;
import io.lindstrom.m3u8.parser.ParsingMode;
import io.lindstrom.m3u8.parser.PlaylistParserException;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Set;

/** An HLS playlist's text, which it hands to the parser while keeping track of the line. */
final class PlaylistFile {
  /** The parser would refuse a playlist for a date or key that it cannot read and nobody needs. */
  private static final Set<String> NEEDED_TAGS =
      Set.of(
          "#EXTM3U",
          "#EXTINF",
          "#EXT-X-BITRATE",
          "#EXT-X-BYTERANGE",
          "#EXT-X-DEFINE",
          "#EXT-X-ENDLIST",
          "#EXT-X-I-FRAMES-ONLY",
          "#EXT-X-MAP",
          "#EXT-X-MEDIA",
          "#EXT-X-MEDIA-SEQUENCE",
          "#EXT-X-PLAYLIST-TYPE",
          "#EXT-X-STREAM-INF",
          "#EXT-X-TARGETDURATION");

  private static final List<String> MASTER_TAGS =
      List.of("#EXT-X-STREAM-INF:", "#EXT-X-I-FRAME-STREAM-INF:", "#EXT-X-MEDIA:");

  private final String path;
  private final String text;

  PlaylistFile(String path, byte[] content) {
    String decoded = new String(content, UTF_8);
    this.path = path;
    this.text = decoded.startsWith("\uFEFF") ? decoded.substring(1) : decoded;
  }

  String path() {
    return path;
  }

  boolean isMaster() {
    return MASTER_TAGS.stream().anyMatch(text::contains);
  }

  MasterPlaylist asMaster() {
    return parse(new MasterPlaylistParser(ParsingMode.LENIENT));
  }

  MediaPlaylist asMedia() {
    return parse(new MediaPlaylistParser(ParsingMode.LENIENT));
  }

  /** A complaint about the first line that has this URI. */
  BadManifest badUri(String uri, String cause) {
    List<String> lines = text.lines().map(String::strip).toList();
    int line = 0;
    while (line < lines.size()
        && !lines.get(line).equals(uri)
        && !lines.get(line).contains('"' + uri + '"')) {
      line++;
    }
    return new BadManifest(path, line < lines.size() ? line + 1 : 0, cause);
  }

  /** A complaint about the segment with this index. */
  BadManifest badSegment(int index, String cause) {
    NeededLines lines = new NeededLines(text);
    int seen = 0;
    while (seen <= index) {
      seen += lines.next().startsWith("#") ? 0 : 1;
    }
    return new BadManifest(path, lines.number, cause);
  }

  private <T extends Playlist> T parse(AbstractPlaylistParser<T, ?> parser) {
    if (!text.stripLeading().startsWith("#EXTM3U")) {
      throw new BadManifest(path, 1, "an HLS playlist begins with #EXTM3U");
    }
    NeededLines lines = new NeededLines(text);
    try {
      return parser.readPlaylist(lines);
    } catch (NoSuchElementException e) {
      throw new BadManifest(path, lines.number, "no URI follows #EXT-X-STREAM-INF");
    } catch (NumberFormatException e) {
      throw new BadManifest(path, lines.number, "a number is malformed in " + lines.current);
    } catch (PlaylistParserException | IllegalArgumentException | IllegalStateException e) {
      // The parser reports a missing tag or attribute as its builder does.
      String cause =
          String.valueOf(e.getMessage())
              .replaceFirst("Cannot build (\\w+), .*\\[(.*)]", "the $1 has no $2");
      throw new BadManifest(path, lines.exhausted ? 0 : lines.number, cause);
    }
  }

  private static final class NeededLines implements Iterator<String> {
    private final List<String> lines;
    private int ahead;
    private int number;
    private String current = "";
    private boolean exhausted;

    NeededLines(String text) {
      lines = text.lines().map(String::strip).toList();
    }

    @Override
    public boolean hasNext() {
      while (ahead < lines.size() && !isNeeded(lines.get(ahead))) {
        ahead++;
      }
      exhausted = ahead == lines.size();
      return !exhausted;
    }

    @Override
    public String next() {
      if (!hasNext()) {
        throw new NoSuchElementException();
      }
      current = lines.get(ahead++);
      number = ahead;
      return current;
    }

    private static boolean isNeeded(String line) {
      int colon = line.indexOf(':');
      return line.startsWith("#")
          ? NEEDED_TAGS.contains(colon < 0 ? line : line.substring(0, colon))
          : !line.isEmpty();
    }
  }
}
