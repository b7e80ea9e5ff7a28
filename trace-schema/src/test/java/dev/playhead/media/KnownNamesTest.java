package dev.playhead.media;

import static org.assertj.core.api.Assertions.assertThat;

import dev.playhead.objects.FileKinds;
import dev.playhead.objects.Urls;
import dev.playhead.trace.Purpose;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class KnownNamesTest {
  private static MediaName name(String url) {
    return new KnownNames().of(Urls.path(url));
  }

  @ParameterizedTest
  @CsvSource({
    "/vod/film/out12.ts, vod/film, 12, 0",
    "/vod/film/chunk-stream1-00012.m4s, vod/film, 12, 1",
    "/hls/film.mp4/seg-12-v1-a1.ts, hls/film.mp4, 12, 1",
    "/vod/mp4:film.mp4/media_w8812_12.ts, vod/mp4:film.mp4, 12, 0",
    "/vod/mp4:film.mp4/media_w8812_b500000_12.ts, vod/mp4:film.mp4, 12, 0",
    "/out/film_720p_00012.ts, out/film, 12, 1",
    "/film/media-1/segment-12.ts, film, 12, 0",
    "/film/720p/seg-12.m4s, film, 12, 1",
    "/film/video/avc1/2/seg-12.m4s, film, 12, 1",
    "/film.ism/film-video=800000-12.ts, film.ism, 12, 1",
    "/v1/seg-12.ts, v1, 12, 0",
    "/a/bbb_1280x720_4000k/bbb_1280x720_4000k_12.m4v, a, 12, 1",
    "/720p/first_012.ts, first, 12, 0",
    "/talks/lecture12.mp4, talks/lecture12.mp4, -1, 0",
    "https://cdn.example/my%2520film/12.ts?token=secret, my film, 12, 0",
    "/exp=17~hmac=secret/film/12.ts;jsessionid=secret, film, 12, 0"
  })
  void pathsGiveVideoSegmentAndFirstNumber(String url, String video, long segment, int first) {
    assertThat(name(url))
        .extracting(MediaName::video, MediaName::segment, MediaName::first)
        .containsExactly(video, segment, first);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/f/index.m3u8",
        "/f/manifest.mpd",
        "/f/enc.key",
        "/f/init-stream0.m4s",
        "/f/init.mp4",
        "/f/film_init.mp4",
        "/f/init-v1.mp4",
        "/f.ism/dash/f-video=800000.dash",
        "/f/sub1.vtt",
        "/"
      })
  void playlistsKeysAndInitSegmentsAreNoMedia(String url) {
    assertThat(FileKinds.purpose(url)).isNotEqualTo(Purpose.MEDIA);
  }

  @Test
  void wowzasSessionIsNoPartOfTheObject() {
    assertThat(name("/f/media_w1_7.ts").rendition())
        .isEqualTo(name("/f/media_w22_7.ts").rendition());
    assertThat(name("/f/media_w22_7.ts").token()).isEqualTo("22");
  }

  @Test
  void audioIsToldFromVideo() {
    assertThat(
            Stream.of(
                    "/f.mp4/seg-3-a1.ts",
                    "/f/audio/3.m4s",
                    "/f/x_3.aac",
                    "/f.mp4/seg-3-v1-a1.ts",
                    "/f.ism/f-audio=64000-video=800000-3.ts")
                .map(url -> name(url).audio()))
        .containsExactly(true, true, true, false, false);
  }

  @Test
  void aUsersPatternCoversTheRest() {
    MediaName name =
        new UrlPattern("/get/(?<video>\\w+)/(?<segment>\\d+)/(?<rendition>\\w+)")
            .name("/get/film/12/hi");
    assertThat(name)
        .extracting(MediaName::video, MediaName::rendition, MediaName::segment)
        .containsExactly("film", "hi", 12L);
  }

  @Test
  void aVideosIdLosesTokensButNotItsName() {
    assertThat(Urls.withoutTokens("https://user:secret@host/watch?v=abc&token=secret"))
        .isEqualTo("https://host/watch?v=abc");
    assertThat(Urls.withoutTokens("Is E=mc2? Part 1")).isEqualTo("Is E=mc2? Part 1");
  }
}
