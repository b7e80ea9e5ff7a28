package dev.playhead.media.manifest;

import static dev.playhead.media.manifest.Folders.master;
import static dev.playhead.media.manifest.Folders.media;
import static dev.playhead.media.manifest.Folders.read;
import static dev.playhead.media.manifest.Folders.segments;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.playhead.api.InputException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class HlsReaderTest {
  private static final String MASTER =
      """
      #EXTM3U
      #EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="a",NAME="English",URI="en.m3u8"
      #EXT-X-MEDIA:TYPE=SUBTITLES,GROUP-ID="s",NAME="English",URI="text.m3u8"
      #EXT-X-STREAM-INF:BANDWIDTH=950000,AVERAGE-BANDWIDTH=850000,AUDIO="surround"
      low/index.m3u8?token=1
      #EXT-X-STREAM-INF:BANDWIDTH=900000,AVERAGE-BANDWIDTH=800000,AUDIO="a"
      low/index.m3u8
      #EXT-X-STREAM-INF:BANDWIDTH=32000,CODECS="mp4a.40.5"
      radio.m3u8
      #EXT-X-I-FRAME-STREAM-INF:BANDWIDTH=9000,URI="frames.m3u8"
      """;

  private final Manifests talk =
      read(
          "c/talk/master.m3u8", MASTER,
          "c/talk/low/index.m3u8",
              media(
                  "#EXT-X-MAP:URI=\"init.mp4\"",
                  "#EXT-X-PROGRAM-DATE-TIME:noon",
                  "#EXTINF:6,",
                  "s9.m4s",
                  "#EXTINF:5.5,",
                  "s10.m4s",
                  "#EXTINF:1.25,",
                  "s11.m4s"),
          "c/talk/en.m3u8", segments("en1.m4s", "en2.m4s", "en3.m4s", "en4.m4s"),
          "c/talk/radio.m3u8", segments("r1.ts"),
          "c/talk/text.m3u8", segments("t1.m4s"),
          "c/talk/frames.m3u8",
              media("#EXT-X-I-FRAMES-ONLY", "#EXTINF:6,", "#EXT-X-BYTERANGE:9@0", "low/s9.m4s"));

  @Test
  void aVariantHasItsLowestAverageBandwidthAndItsSegmentsTheirTimes() {
    assertThat(talk.find("/vod/c/talk/low/s11.m4s", null))
        .isEqualTo(
            new ListedSegment("c/talk", "low", false, 800_000, 2, 11.5, 1.25, 12.75, false, false));
    assertThat(talk.find("/vod/c/talk/low/init.mp4", null))
        .isEqualTo(new ListedSegment("c/talk", "low", false, 800_000, 0, 0, 0, 12.75, true, false));
  }

  @Test
  void audioIsKnownByItsGroupOrItsCodec() {
    assertThat(talk.find("/c/talk/en2.m4s", null))
        .isEqualTo(
            new ListedSegment("c/talk", "en", true, Double.NaN, 1, 4, 4, 12.75, false, false));
    assertThat(talk.find("/c/talk/r1.ts", null))
        .isEqualTo(
            new ListedSegment("c/talk", "radio", true, 32_000, 0, 0, 4, 12.75, false, false));
  }

  @Test
  void subtitlesAndIFramesAreNoRenditions() {
    assertThat(talk.find("/c/talk/t1.m4s", null)).isNull();
    assertThat(talk.find("/c/talk/low/s9.m4s", 0L).rendition()).isEqualTo("low");
  }

  @Test
  void rangesOfOneFileAreToldApartByTheFirstByteAndGiveTheBitrate() {
    Manifests one =
        read(
            "a/v.m3u8",
            media(
                "#EXT-X-MAP:URI=\"v.mp4\",BYTERANGE=\"100@0\"",
                "#EXTINF:2,",
                "#EXT-X-BYTERANGE:1000@100",
                "v.mp4",
                "#EXTINF:2,",
                "#EXT-X-BYTERANGE:500",
                "v.mp4",
                "#EXTINF:4,",
                "#EXT-X-BYTERANGE:1500@2000",
                "v.mp4"));
    assertThat(one.find("/a/v.mp4", 1100L))
        .isEqualTo(new ListedSegment("a", "v", false, 3000, 1, 2, 2, 8, false, true));
    assertThat(one.find("/a/v.mp4", 99L).init()).isTrue();
    assertThat(one.find("/a/v.mp4", 1099L).index()).isZero();
    assertThat(one.find("/a/v.mp4", 3499L).index()).isEqualTo(2);
    assertThat(one.find("/a/v.mp4", 1600L)).isNull();
    assertThat(one.find("/a/v.mp4", 3500L)).isNull();
    assertThat(one.find("/a/v.mp4", null)).isNull();
  }

  @Test
  void aFileWithOneRangeNeedsNoneInTheLog() {
    Manifests one = read("a/v.m3u8", media("#EXTINF:2,", "#EXT-X-BYTERANGE:1000@100", "v.ts"));
    assertThat(one.find("/a/v.ts", null).ranged()).isFalse();
  }

  @Test
  void aBitrateTagHoldsUntilTheNext() {
    Manifests tagged =
        read(
            "a/v.m3u8",
            media(
                "#EXT-X-BITRATE:100",
                "#EXTINF:2,",
                "1.ts",
                "#EXTINF:1,",
                "2.ts",
                "#EXT-X-BITRATE:500",
                "#EXTINF:1,",
                "3.ts"));
    assertThat(tagged.find("/a/1.ts", null).bitrate()).isEqualTo(200_000);
  }

  @Test
  void urisMayBeAbsoluteClimbBeEscapedOrHoldVariables() {
    Manifests far =
        read(
            "a/m.m3u8",
            master("https://cdn.example/vod/a/v.m3u8")
                + "#EXT-X-DEFINE:NAME=\"d\",VALUE=\"deep\"\n",
            "a/v.m3u8",
            segments(
                "https://cdn.example/x/0.ts?k=a/b",
                "/y/1.ts",
                "../z/./2.ts",
                "../../../up/3.ts",
                "caf%C3%A9 a+b.ts",
                "{$d}/5.ts"));
    String[] paths = {
      "/x/0.ts", "/y/1.ts", "/vod/z/2.ts", "/up/3.ts", "/vod/a/café a+b.ts", "/a/deep/5.ts"
    };
    for (int i = 0; i < paths.length; i++) {
      assertThat(far.find(paths[i], null))
          .isEqualTo(new ListedSegment("a", "v", false, 1000, i, 4 * i, 4, 24, false, false));
    }
  }

  @Test
  void aPlaylistWithoutAnEndIsLive() {
    String open = segments("7.ts").replace("#EXT-X-ENDLIST", "");
    assertThat(read("a/v.m3u8", open).find("/a/7.ts", null).videoSeconds()).isNaN();
    assertThat(
            read("a/v.m3u8", open + "#EXT-X-PLAYLIST-TYPE:VOD")
                .find("/a/7.ts", null)
                .videoSeconds())
        .isEqualTo(4);
  }

  @Test
  void byteOrderMarksAndCarriageReturnsAreRead() {
    Manifests windows =
        read(
            "a/m.m3u8",
            "\uFEFF" + master("v.m3u8").replace("\n", "\r\n"),
            "a/v.m3u8",
            "\uFEFF" + segments("1.ts").replace("\n", " \r\n"));
    assertThat(windows.find("/a/1.ts", null).bitrate()).isEqualTo(1000);
  }

  @Test
  void aBadPlaylistIsRefusedWithItsLineAndTheCause() {
    assertRefused("", ", line 1: an HLS playlist begins with #EXTM3U.");
    assertRefused(
        media("#EXTINF:six,", "1.ts"), ", line 3: a number is malformed in #EXTINF:six,.");
    assertRefused(media("1.ts"), ", line 3: the MediaSegment has no duration.");
    assertRefused(media("#EXTINF:-1,", "1.ts"), ", line 4: the segment lasts -1.0 seconds.");
    assertRefused("#EXTM3U\n#EXTINF:1,\n1.ts", ": the MediaPlaylist has no targetDuration.");
    assertRefused(
        media("#EXTINF:1,", "1.ts", "#EXTINF:1,", "#EXT-X-BYTERANGE:5", "1.ts"),
        ", line 7: the byte range has no offset");
    assertRefused(segments("{$x}.ts"), ", line 4: no #EXT-X-DEFINE gives a value");
    assertRefused("#EXTM3U\n#EXT-X-STREAM-INF:BANDWIDTH=1\n", ", line 2: no URI follows");
    assertRefused(master("top.m3u8"), ", line 3: the playlist top.m3u8 is missing.");
    assertRefused(master("v.m3u8"), ", line 3: v.m3u8 is a master playlist");
  }

  private static void assertRefused(String text, String complaint) {
    assertThatThrownBy(() -> read("a/v.m3u8", text, "top.m3u8", segments("1.ts")))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("a/v.m3u8" + complaint);
  }

  @Test
  void aLivePlaylistCountsFromItsMediaSequenceAndNamesWhatItNoLongerLists() {
    String window =
        "#EXTM3U\n"
            + "#EXT-X-TARGETDURATION:4\n"
            + "#EXT-X-MEDIA-SEQUENCE:500\n"
            + "#EXTINF:4,\n"
            + "s998.ts\n"
            + "#EXTINF:4,\n"
            + "s999.ts\n"
            + "#EXTINF:4,\n"
            + "s1000.ts\n"
            + "#EXTINF:4,\n"
            + "s1001.ts\n";
    Manifests live = read("a/v.m3u8", window);

    assertThat(
            Stream.of(498, 900, 999, 1000, 12_000)
                .map(n -> live.find("/a/s" + n + ".ts", null).index()))
        .containsExactly(0L, 402L, 501L, 502L, 11_502L);
    assertThat(live.find("/a/s900.ts", null).startSeconds()).isEqualTo(1608);
    assertThat(live.find("/a/s497.ts", null)).isNull();

    Manifests finished = read("a/v.m3u8", window + "#EXT-X-ENDLIST\n");
    assertThat(finished.find("/a/s999.ts", null).index()).isEqualTo(1);
    assertThat(finished.find("/a/s900.ts", null)).isNull();
  }
}
