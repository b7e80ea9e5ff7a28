package dev.playhead.media.manifest;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.SortedMap;
import java.util.TreeMap;

/** Small folders of manifests for the tests. */
final class Folders {
  private Folders() {}

  static Manifests read(String... pathsAndTexts) {
    SortedMap<String, byte[]> files = new TreeMap<>();
    for (int i = 0; i < pathsAndTexts.length; i += 2) {
      files.put(pathsAndTexts[i], pathsAndTexts[i + 1].getBytes(UTF_8));
    }
    return Manifests.read(files);
  }

  /** A finished playlist, whose own lines begin at the third. */
  static String media(String... lines) {
    return "#EXTM3U\n#EXT-X-TARGETDURATION:6\n" + String.join("\n", lines) + "\n#EXT-X-ENDLIST\n";
  }

  /** A finished playlist of 4 s segments. */
  static String segments(String... uris) {
    return media("#EXTINF:4,\n" + String.join("\n#EXTINF:4,\n", uris));
  }

  /** Its variants have 1000, 2000, ... bit/s. */
  static String master(String... uris) {
    StringBuilder text = new StringBuilder("#EXTM3U\n");
    for (int i = 0; i < uris.length; i++) {
      text.append("#EXT-X-STREAM-INF:BANDWIDTH=" + (i + 1) * 1000 + "\n" + uris[i] + "\n");
    }
    return text.toString();
  }

  /** An MPD of 10 s with one representation, v, of 800 bit/s, whose content is on line 2. */
  static String mpd(String content) {
    return "<MPD mediaPresentationDuration='PT10S'><Period><AdaptationSet><Representation id='v'"
        + " bandwidth='800'>\n"
        + content
        + "\n</Representation></AdaptationSet></Period></MPD>";
  }
}
