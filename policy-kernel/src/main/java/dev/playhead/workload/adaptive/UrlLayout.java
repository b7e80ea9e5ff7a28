package dev.playhead.workload.adaptive;

import java.io.Serializable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where a service keeps a title's files. Players do not ask for those that have no template.
 *
 * @param audio for the segments of separate audio
 * @param master the title's master playlist or DASH manifest
 * @param playlist a rendition's playlist
 * @param init a rendition's initialization segment
 */
public record UrlLayout(
    UrlTemplate segment,
    UrlTemplate audio,
    @Nullable UrlTemplate master,
    @Nullable UrlTemplate playlist,
    @Nullable UrlTemplate init)
    implements Serializable {

  public boolean hasHost() {
    return Stream.of(segment, audio, master, playlist, init)
        .anyMatch(template -> template != null && template.hasHost());
  }
}
