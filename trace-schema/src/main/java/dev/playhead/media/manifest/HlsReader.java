package dev.playhead.media.manifest;

import io.lindstrom.m3u8.model.AlternativeRendition;
import io.lindstrom.m3u8.model.MasterPlaylist;
import io.lindstrom.m3u8.model.MediaPlaylist;
import io.lindstrom.m3u8.model.MediaType;
import io.lindstrom.m3u8.model.Variant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.regex.Pattern;

/** Makes a title of each master playlist, and of each media playlist that no master names. */
final class HlsReader {
  private static final Pattern AUDIO_CODEC =
      Pattern.compile("(?i)\\s*(mp4a|[ae]c-[34]|opus|flac|alac|mp3|dts|mh[am]).*");
  private static final Pattern AUDIO_FILE = Pattern.compile("(?i).*\\.(aac|m4a|mp3|ac3|ec3|cmfa)");
  private static final Pattern TEXT_OR_IMAGE_FILE =
      Pattern.compile("(?i).*\\.(vtt|webvtt|jpe?g|png|webp)");

  /** How a URI begins if it may pass through folders above the manifests'. */
  private static final Pattern FROM_OUTSIDE = Pattern.compile("/|\\.\\./|\\w+://|\\{\\$");

  /** What a master playlist says of a media playlist. */
  private record Entry(String uri, boolean audio, double bitrate) {}

  private final SortedMap<String, byte[]> files;
  private final Set<String> claimed = new HashSet<>();

  private HlsReader(SortedMap<String, byte[]> files) {
    this.files = files;
  }

  static List<Title> read(SortedMap<String, byte[]> files) {
    HlsReader reader = new HlsReader(files);
    List<Title> titles = new ArrayList<>();
    for (String path : files.keySet()) {
      PlaylistFile file = reader.open(path);
      if (file.isMaster()) {
        titles.add(reader.readMaster(file));
      }
    }
    for (String path : files.keySet()) {
      if (!reader.claimed.contains(path)) {
        titles.add(reader.title(path, Map.of(path, new Entry(path, false, Double.NaN)), Map.of()));
      }
    }
    return titles;
  }

  static List<String> playlistsNamedBy(PlaylistFile file) {
    if (!file.isMaster()) {
      return List.of();
    }
    MasterPlaylist master = file.asMaster();
    PlaylistUris uris = PlaylistUris.of(file, master, Map.of());
    return entries(master).stream().map(entry -> uris.resolve(entry.uri())).distinct().toList();
  }

  private PlaylistFile open(String path) {
    return new PlaylistFile(path, Objects.requireNonNull(files.get(path)));
  }

  private Title readMaster(PlaylistFile file) {
    MasterPlaylist master = file.asMaster();
    PlaylistUris uris = PlaylistUris.of(file, master, Map.of());
    Map<String, Entry> playlists = new LinkedHashMap<>();
    for (Entry entry : entries(master)) {
      String path =
          locate(uris, entry.uri())
              .orElseThrow(
                  () ->
                      file.badUri(
                          entry.uri(),
                          "the playlist "
                              + entry.uri()
                              + " is missing. Give --manifests a folder that holds it too"));
      if (open(path).isMaster()) {
        throw file.badUri(
            entry.uri(), entry.uri() + " is a master playlist, where a media playlist belongs");
      }
      playlists.merge(path, entry, HlsReader::combine);
    }
    claimed.add(file.path());
    claimed.addAll(playlists.keySet());
    for (AlternativeRendition other : master.alternativeRenditions()) {
      other.uri().flatMap(uri -> locate(uris, uri)).ifPresent(claimed::add);
    }
    return title(file.path(), playlists, uris.variables());
  }

  private static List<Entry> entries(MasterPlaylist master) {
    List<Entry> entries = new ArrayList<>();
    for (Variant variant : master.variants()) {
      boolean audio =
          variant.resolution().isEmpty()
              && !variant.codecs().isEmpty()
              && variant.codecs().stream().allMatch(AUDIO_CODEC.asMatchPredicate());
      long bitrate = variant.averageBandwidth().orElse(variant.bandwidth());
      entries.add(new Entry(variant.uri(), audio, bitrate > 0 ? (double) bitrate : Double.NaN));
    }
    for (AlternativeRendition other : master.alternativeRenditions()) {
      if (other.uri().isPresent()
          && (other.type() == MediaType.AUDIO || other.type() == MediaType.VIDEO)) {
        entries.add(new Entry(other.uri().get(), other.type() == MediaType.AUDIO, Double.NaN));
      }
    }
    return entries;
  }

  /**
   * A variant is listed once for each group of audio, and the lowest bitrate has the least of that.
   */
  private static Entry combine(Entry first, Entry second) {
    boolean lower = Double.isNaN(first.bitrate()) || second.bitrate() < first.bitrate();
    return new Entry(
        first.uri(), first.audio() || second.audio(), (lower ? second : first).bitrate());
  }

  /** An absolute URI has the server's folders before the file's path. */
  private Optional<String> locate(PlaylistUris uris, String uri) {
    String suffix = uris.resolve(uri);
    while (!files.containsKey(suffix)) {
      if (suffix.indexOf('/') < 0 || !FROM_OUTSIDE.matcher(uri).lookingAt()) {
        return Optional.empty();
      }
      suffix = suffix.substring(suffix.indexOf('/') + 1);
    }
    return Optional.of(suffix);
  }

  private Title title(
      String manifest, Map<String, Entry> playlists, Map<String, String> variables) {
    List<ListedRendition> renditions = new ArrayList<>();
    boolean live = false;
    for (Map.Entry<String, Entry> named : playlists.entrySet()) {
      PlaylistFile file = open(named.getKey());
      MediaPlaylist playlist = file.asMedia();
      // I-frame playlists list parts of other playlists' segments.
      if (playlist.iFramesOnly() || playlist.mediaSegments().isEmpty()) {
        continue;
      }
      PlaylistUris uris = PlaylistUris.of(file, playlist, variables);
      String first = uris.resolve(playlist.mediaSegments().get(0).uri());
      if (!TEXT_OR_IMAGE_FILE.matcher(first).matches()) {
        Entry entry = named.getValue();
        renditions.add(
            HlsSegments.list(playlist, uris, entry.bitrate())
                .build(
                    renditionName(manifest, file.path(), playlists.keySet()),
                    entry.audio() || AUDIO_FILE.matcher(first).matches()));
        live |= HlsSegments.isLive(playlist);
      }
    }
    return new Title(manifest, live ? Double.NaN : seconds(renditions), renditions);
  }

  /** The picture's length if there is one, since sound is padded to whole frames. */
  private static double seconds(List<ListedRendition> renditions) {
    boolean onlyAudio = renditions.stream().allMatch(ListedRendition::audio);
    return renditions.stream()
        .filter(rendition -> rendition.audio() == onlyAudio)
        .mapToDouble(ListedRendition::endSeconds)
        .max()
        .orElse(0);
  }

  /**
   * The playlist's folder if it has one to itself, and otherwise its path without the extension.
   */
  private static String renditionName(String manifest, String playlist, Collection<String> all) {
    String home = manifest.substring(0, manifest.lastIndexOf('/') + 1);
    String folder = ManifestPaths.folder(playlist);
    boolean ownFolder =
        !home.startsWith(folder + "/")
            && !folder.isEmpty()
            && all.stream().map(ManifestPaths::folder).filter(folder::equals).count() == 1;
    String name = ownFolder ? folder : ManifestPaths.withoutExtension(playlist);
    return name.startsWith(home) ? name.substring(home.length()) : name;
  }
}
