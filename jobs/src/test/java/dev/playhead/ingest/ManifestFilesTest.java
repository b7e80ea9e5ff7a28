package dev.playhead.ingest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.playhead.api.InputException;
import dev.playhead.media.manifest.Manifests;
import dev.playhead.workspace.HadoopSettings;
import dev.playhead.workspace.Location;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ManifestFilesTest {
  private static final String MEDIA = "#EXTM3U\n#EXT-X-TARGETDURATION:4\n#EXTINF:4,\n1.ts\n";

  @TempDir Path folder;

  private void write(String path, String text) throws IOException {
    Files.createDirectories(folder.resolve(path).getParent());
    Files.writeString(folder.resolve(path), text);
  }

  private Manifests read(String path) {
    return ManifestFiles.read(new Location(folder.resolve(path).toUri(), HadoopSettings.NONE));
  }

  @Test
  void aFolderIsReadToAnyDepthWithoutHiddenAndOtherFiles() throws IOException {
    write("vod/a/part one/INDEX.M3U", MEDIA);
    write("vod/a/part one/1.ts", "no playlist");
    write("vod/a/._index.m3u8", "no playlist");
    assertThat(read("vod").find("/a/part one/1.ts", null).video()).isEqualTo("a/part one");
  }

  @Test
  void aMasterPlaylistBringsItsOwnPlaylistsOnly() throws IOException {
    write("talk.m3u8", "#EXTM3U\n#EXT-X-STREAM-INF:BANDWIDTH=700\nlow/v.m3u8\n");
    write("low/v.m3u8", MEDIA);
    write("other/v.m3u8", MEDIA);
    assertThat(read("talk.m3u8").find("/low/1.ts", null).video()).isEqualTo("talk");
    assertThat(read("talk.m3u8").find("/other/1.ts", null)).isNull();
  }

  @Test
  void aPlaceWithoutManifestsIsRefused() throws IOException {
    write("vod/1.ts", "");
    assertThatThrownBy(() -> read("vod"))
        .isInstanceOf(InputException.class)
        .hasMessageEndingWith("found no .m3u8, .m3u or .mpd file.");
    assertThatThrownBy(() -> read("vod/1.ts"))
        .hasMessageEndingWith("found no .m3u8, .m3u or .mpd file.");
    assertThatThrownBy(() -> read("none")).hasMessageContaining("none: no such file or folder.");
  }
}
