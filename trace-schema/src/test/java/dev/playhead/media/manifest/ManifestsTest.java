package dev.playhead.media.manifest;

import static dev.playhead.media.manifest.Folders.master;
import static dev.playhead.media.manifest.Folders.mpd;
import static dev.playhead.media.manifest.Folders.read;
import static dev.playhead.media.manifest.Folders.segments;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

class ManifestsTest {
  @Test
  void theLongestSuffixInWholeFoldersWins() {
    Manifests nested =
        read("intro/v.m3u8", segments("1.ts", "2.ts"), "maths/intro/v.m3u8", segments("1.ts"));
    assertThat(nested.find("/token/vod/maths/intro/1.ts", null).video()).isEqualTo("maths/intro");
    assertThat(nested.find("/vod/art/intro/1.ts", null).video()).isEqualTo("intro");
    assertThat(nested.find("intro//1.ts", null).video()).isEqualTo("intro");
    assertThat(
            Stream.of(
                "/myintro/1.ts",
                "/1.ts",
                "/intro/3.ts",
                "/intro/",
                "/",
                "",
                "/intro/" + "9".repeat(30) + ".ts"))
        .allMatch(path -> nested.find(path, null) == null);
    assertThat(Manifests.NONE.find("/intro/1.ts", 0L)).isNull();
  }

  @Test
  void aVideoAtTheTopOrBesideAnotherIsNamedByItsManifest() {
    Manifests flat =
        read(
            "top.m3u8",
            segments("t.ts"),
            "a/one.m3u8",
            segments("one.ts"),
            "a/two.m3u8",
            segments("two.ts"));
    assertThat(
            Stream.of("/t.ts", "/a/one.ts", "/a/two.ts").map(path -> flat.find(path, null).video()))
        .containsExactly("top", "a/one", "a/two");
  }

  @Test
  void aSegmentOfSeveralVideosIsAmbiguous() {
    Manifests shared =
        read(
            "a/v.m3u8",
            segments("../ads/1.ts", "1.ts"),
            "b/v.m3u8",
            segments("../ads/1.ts", "1.ts"),
            "top.m3u8",
            segments("1.ts"));
    assertThat(shared.find("/ads/1.ts", null)).isNull();
    assertThat(shared.find("/b/1.ts", null).video()).isEqualTo("b");
  }

  @Test
  void manifestsThatShareARenditionAreOneVideoWithTheBitrateOfDash() {
    Manifests both =
        read(
            "a/all.m3u8",
            master("low.m3u8", "high.m3u8"),
            "a/phone.m3u8",
            master("low.m3u8"),
            "a/low.m3u8",
            segments("l1.m4s", "l2.m4s", "l3.m4s"),
            "a/high.m3u8",
            segments("h1.m4s"),
            "a/m.mpd",
            mpd("<SegmentTemplate duration='4' media='l$Number$.m4s'/>"));
    assertThat(both.find("/a/l2.m4s", null))
        .isEqualTo(new ListedSegment("a", "v", false, 800, 1, 4, 4, 10, false, false));
    assertThat(both.find("/a/h1.m4s", null))
        .isEqualTo(new ListedSegment("a", "high", false, 2000, 0, 0, 4, 10, false, false));
  }

  @Test
  void sharedSoundDoesNotJoinVideos() {
    String sound = "#EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID=\"a\",NAME=\"a\",URI=\"../silence.m3u8\"\n";
    Manifests two =
        read(
            "a/m.m3u8",
            master("v.m3u8") + sound,
            "a/v.m3u8",
            segments("1.ts"),
            "b/m.m3u8",
            master("v.m3u8") + sound,
            "b/v.m3u8",
            segments("1.ts"),
            "silence.m3u8",
            segments("s.aac"));
    assertThat(two.find("/b/1.ts", null).video()).isEqualTo("b");
    assertThat(two.find("/s.aac", null)).isNull();
  }

  @Test
  void aMillionEvenSegmentsAreSerializedInUnderAByteEach()
      throws IOException, ClassNotFoundException {
    String hour =
        mpd("<SegmentTemplate duration='2' media='v/$Number$.m4s'/>").replace("PT10S", "PT2000S");
    Manifests many =
        read(
            IntStream.range(0, 1000)
                .boxed()
                .flatMap(i -> Stream.of("t" + i + "/m.mpd", hour))
                .toArray(String[]::new));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(many);
    }
    assertThat(bytes.size()).isLessThan(1_000_000);
    Manifests copy =
        (Manifests)
            new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    assertThat(copy.find("/t731/v/1000.m4s", null))
        .isEqualTo(new ListedSegment("t731", "v", false, 800, 999, 1998, 2, 2000, false, false));
  }

  @Provide
  Arbitrary<List<String>> names() {
    return Arbitraries.strings()
        .withChars("0129x")
        .ofMinLength(1)
        .ofMaxLength(3)
        .list()
        .ofMinSize(2)
        .ofMaxSize(60);
  }

  @Property
  void packedNamesAreFoundAsInAPlainList(
      @ForAll("names") List<String> names, @ForAll boolean sorted) {
    List<String> some = names.subList(0, names.size() / 2);
    List<String> listed = sorted ? some.stream().sorted().toList() : some;
    Manifests packed = read("a/v.m3u8", segments(listed.toArray(String[]::new)));
    for (String name : names) {
      ListedSegment found = packed.find("/a/" + name, null);
      int expected = listed.indexOf(name) == listed.lastIndexOf(name) ? listed.indexOf(name) : -1;
      assertThat(found == null ? -1 : found.index()).as(name).isEqualTo(expected);
    }
  }
}
