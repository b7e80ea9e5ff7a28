package dev.playhead.media.manifest;

import static dev.playhead.media.manifest.Folders.mpd;
import static dev.playhead.media.manifest.Folders.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.playhead.api.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DashReaderTest {
  private static ListedSegment segment(long index, double start, double seconds, boolean ranged) {
    return new ListedSegment("a", "v", false, 800, index, start, seconds, 10, false, ranged);
  }

  @Test
  void aTemplateCountsToThePeriodsEnd() {
    Manifests dash =
        read(
            "a/m.mpd",
            mpd(
                "<SegmentTemplate timescale='10' duration='40' startNumber='9'"
                    + " initialization='$RepresentationID$.mp4'"
                    + " media='$Bandwidth%05d$/$RepresentationID$$$$Number%03d$.m4s?t=1'/>"));
    assertThat(dash.find("/a/00800/v$009.m4s", null)).isEqualTo(segment(0, 0, 4, false));
    assertThat(dash.find("/a/00800/v$011.m4s", null)).isEqualTo(segment(2, 8, 2, false));
    assertThat(dash.find("/a/00800/v$012.m4s", null)).isNull();
    assertThat(dash.find("/a/00800/v$11.m4s", null)).isNull();
    assertThat(dash.find("/a/v.mp4", null).init()).isTrue();
  }

  @Test
  void thePartsOfASegmentHaveItsPlace() {
    Manifests dash =
        read(
            "a/m.mpd",
            mpd(
                """
                <SegmentTemplate media='$Number$.$SubNumber%02d$.m4s'><SegmentTimeline>
                  <S d='4' r='1' k='3'/><S d='2' k='2'/>
                </SegmentTimeline></SegmentTemplate>\
                """));
    assertThat(dash.find("/a/1.01.m4s", null)).isEqualTo(segment(0, 0, 4, false));
    assertThat(dash.find("/a/2.03.m4s", null)).isEqualTo(segment(1, 4, 4, false));
    assertThat(dash.find("/a/3.02.m4s", null)).isEqualTo(segment(2, 8, 2, false));
    assertThat(dash.find("/a/3.03.m4s", null)).isNull();
    assertThat(dash.find("/a/1.00.m4s", null)).isNull();
  }

  @Test
  void anEndNumberStopsTheCount() {
    Manifests dash =
        read("a/m.mpd", mpd("<SegmentTemplate duration='2' endNumber='2' media='$Number$'/>"));
    assertThat(dash.find("/a/2", null)).isEqualTo(segment(1, 2, 2, false));
    assertThat(dash.find("/a/3", null)).isNull();
  }

  @Test
  void aTimelineHasRepeatsGapsAndAnOffset() {
    Manifests dash =
        read(
            "a/m.mpd",
            mpd(
                """
                <SegmentTemplate timescale='10' presentationTimeOffset='500' media='t$Time$.m4s'><SegmentTimeline>
                  <S t='500' d='10' r='1'/><S d='15' r='-1'/><S t='550' d='5'/><S t='560' d='20' r='-1'/>
                </SegmentTimeline></SegmentTemplate>\
                """));
    assertThat(dash.find("/a/t510.m4s", null)).isEqualTo(segment(1, 1, 1, false));
    assertThat(dash.find("/a/t535.m4s", null)).isEqualTo(segment(3, 3.5, 1.5, false));
    assertThat(dash.find("/a/t550.m4s", null)).isEqualTo(segment(4, 5, 0.5, false));
    assertThat(dash.find("/a/t580.m4s", null)).isEqualTo(segment(6, 8, 2, false));
    assertThat(dash.find("/a/t555.m4s", null)).isNull();
    assertThat(dash.find("/a/t600.m4s", null)).isNull();
  }

  @Test
  void aListHasRangesOfItsBaseUrl() {
    Manifests dash =
        read(
            "a/m.mpd",
            mpd(
                """
                <BaseURL>v.mp4</BaseURL><SegmentList duration='6'><Initialization range='0-99'/>
                  <SegmentURL mediaRange='100-599'/><SegmentURL mediaRange='600-999'/></SegmentList>\
                """));
    assertThat(dash.find("/a/v.mp4", 0L).init()).isTrue();
    assertThat(dash.find("/a/v.mp4", 599L)).isEqualTo(segment(0, 0, 6, true));
    assertThat(dash.find("/a/v.mp4", 600L)).isEqualTo(segment(1, 6, 4, true));
    assertThat(dash.find("/a/v.mp4", 1000L)).isNull();
  }

  @Test
  void aSegmentBaseListsNothing() {
    Manifests dash =
        read(
            "a/m.mpd",
            mpd(
                "<BaseURL>v.mp4</BaseURL><SegmentBase indexRange='100-199'><Initialization"
                    + " range='0-99'/></SegmentBase>"));
    assertThat(dash.find("/a/v.mp4", 0L)).isNull();
  }

  @Test
  void periodsFollowEachOtherAndLevelsInherit() {
    Manifests dash =
        read(
            "a/m.mpd",
            "\uFEFF"
                + """
                <?xml version="1.0" encoding="UTF-8"?>
                <MPD xmlns="urn:mpeg:dash:schema:mpd:2011">
                  <BaseURL>https://one.example/x/</BaseURL><BaseURL>../y/</BaseURL>
                  <Period duration="P0Y0M0DT0H1M0S"><BaseURL>p1/</BaseURL>
                    <AdaptationSet mimeType="audio/mp4">
                      <SegmentTemplate duration="30" initialization="../i.mp4" media="$Number$.m4s"/>
                      <Representation id="en" bandwidth="100"><SegmentTemplate startNumber="0"/></Representation>
                    </AdaptationSet>
                    <AdaptationSet contentType="image"><SegmentTemplate duration="30" media="$Number$.jpg"/>
                      <Representation id="tiles" bandwidth="1"/></AdaptationSet>
                  </Period>
                  <Period duration="PT20S"><SegmentTemplate duration="10" initialization="i.mp4" media="p2/$Number$.m4s"/>
                    <AdaptationSet contentType="audio"><Representation id="en" bandwidth="500"/></AdaptationSet>
                  </Period>
                </MPD>\
                """
                    .replace("\n", "\r\n"));
    assertThat(dash.find("/x/p1/1.m4s", null))
        .isEqualTo(new ListedSegment("a", "en", true, 200, 1, 30, 30, 80, false, false));
    assertThat(dash.find("/vod/y/p2/2.m4s", null))
        .isEqualTo(new ListedSegment("a", "en", true, 200, 3, 70, 10, 80, false, false));
    assertThat(dash.find("/x/i.mp4", null).init()).isTrue();
    assertThat(dash.find("/x/p1/1.jpg", null)).isNull();
  }

  @Test
  void aLiveManifestListsOnlyWhatItSpellsOut() {
    String timeline =
        "<SegmentTemplate media='$Number$'><SegmentTimeline><S t='50' d='2'/><S d='2'"
            + " r='-1'/></SegmentTimeline></SegmentTemplate>";
    Manifests live =
        read(
            "a/m.mpd",
            mpd(timeline).replace("mediaPresentationDuration='PT10S'", "type='dynamic'"));
    assertThat(live.find("/a/1", null))
        .isEqualTo(new ListedSegment("a", "v", false, 800, 0, 50, 2, Double.NaN, false, false));
    assertThat(live.find("/a/2", null)).isNull();
  }

  @Test
  void anExternalEntityIsRefused(@TempDir Path folder) throws IOException {
    Path other = Files.writeString(folder.resolve("other.txt"), "text");
    assertRefused(
        "<!DOCTYPE MPD [<!ENTITY e SYSTEM '"
            + other.toUri()
            + "'>]>"
            + mpd("<BaseURL>&e;</BaseURL>"),
        "line 1: DOCTYPE");
  }

  @Test
  void aBadManifestIsRefusedWithItsLineAndTheCause() {
    assertRefused(mpd("<BaseURL>"), "line 3: ");
    assertRefused("<html/>", "line 1: a DASH manifest begins with MPD, not with html.");
    assertRefused(
        mpd("").replace("PT10S", "10"),
        "line 1: mediaPresentationDuration=\"10\" of MPD is not a duration");
    assertRefused(
        mpd("<SegmentTemplate duration='0' media='a'/>"),
        "line 2: duration=\"0\" of SegmentTemplate is below 1.");
    assertRefused(
        mpd("<SegmentTemplate duration='2' media='$Nr$'/>"),
        "line 2: media=\"$Nr$\" of SegmentTemplate has the unknown");
    assertRefused(
        mpd("<SegmentTemplate duration='2'/>"), "line 2: the SegmentTemplate has no media.");
    assertRefused(
        mpd("<SegmentList><SegmentURL mediaRange='9-1'/></SegmentList>"),
        "line 2: mediaRange=\"9-1\" of SegmentURL is not a range");
    assertRefused(
        mpd("<SegmentTemplate duration='2' media='$Number$'/>")
            .replace("mediaPresentationDuration", "id"),
        "line 2: the segments have no end");
    assertRefused(
        mpd("<SegmentTemplate duration='1' timescale='1000000' media='$Number$'/>")
            .replace("PT10S", "P1D"),
        "line 2: the Representation has over 2000000");
  }

  private static void assertRefused(String text, String complaint) {
    assertThatThrownBy(() -> read("a/m.mpd", text))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("a/m.mpd, " + complaint);
  }
}
