package dev.playhead.advise;

import static java.util.stream.Collectors.joining;

import dev.playhead.advise.stock.Deployment;
import dev.playhead.advise.stock.Dialect;
import dev.playhead.advise.stock.MediaScope;
import dev.playhead.advise.stock.NginxFleet;
import dev.playhead.advise.stock.PrefetchPatterns;
import dev.playhead.advise.stock.Prescription;
import dev.playhead.advise.stock.Snippet;
import dev.playhead.advise.stock.TitleFolders;
import dev.playhead.advise.stock.TrafficServerDialect;
import dev.playhead.objects.KeyRule;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.policy.stock.Ranges;
import dev.playhead.policy.stock.Servers;
import dev.playhead.row.ConfigurationRow;
import dev.playhead.workspace.LearnedUrls;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes the configuration of a server or of a layout, with what the operator has to know of it.
 *
 * @param urls the URLs of the log, also where a twin is simulated
 * @param ranges whether the service has files that are read in byte ranges
 */
record Prescriber(
    LearnedUrls urls, Deployment deployment, PrefetchPatterns patterns, boolean ranges) {
  private static final long MIB = 1 << 20;

  /** A configuration's pieces, and its warnings. */
  record Written(List<ConfigurationRow> pieces, List<String> caveats) {
    static final Written NOTHING = new Written(List.of(), List.of());

    /** As {@code advise} prints it. */
    @Nullable String text() {
      return pieces.isEmpty()
          ? null
          : pieces.stream()
              .map(piece -> piece.heading() + "\n" + piece.text())
              .collect(joining("\n\n"));
    }
  }

  /** Of one cache. {@code gains} are for the comments, and the size is divided among the shards. */
  Written single(
      PolicySpec settings, long bytes, int shards, KeyRule key, Map<String, String> gains) {
    Dialect dialect = Dialect.of(settings.name());
    Prescription prescription = prescription(settings, bytes / shards, key, gains);
    return new Written(
        rows(
            settings.name(),
            settings,
            dialect.write(prescription),
            shards > 1 ? ", on each of " + shards + " shards" : ""),
        Stream.concat(
                dialect.caveats(prescription, ranges).stream(), modelCaveats(settings).stream())
            .toList());
  }

  /** Of hashed or shielded edges. Only nginx has settings for those. */
  Written layout(EdgeFleet fleet, Outlook outlook, KeyRule key) {
    PolicySpec settings = PolicySpec.parse(outlook.edge().label());
    if (!settings.name().equals("nginx")) {
      return Written.NOTHING;
    }
    boolean shielded = outlook.layout() == Layout.SHIELD;
    TitleFolders titles = fleet.hashesTitles ? TitleFolders.of(urls) : null;
    if (!shielded && titles != null && !titles.areKnown()) {
      return new Written(
          List.of(),
          List.of(
              "The log does not show which folders of a URL are its title, so no settings are"
                  + " given. Those for --hash-by object need a server's log, and no titles."));
    }
    NginxFleet nginx =
        new NginxFleet(
            prescription(settings, outlook.edge().sizeBytes(), key, Map.of()), fleet.addresses);
    List<Snippet> pieces =
        shielded
            ? nginx.shielded(
                prescription(
                    PolicySpec.parse(outlook.origin().label()),
                    outlook.origin().sizeBytes(),
                    key,
                    Map.of()))
            : nginx.hashed(titles);
    List<String> caveats = new ArrayList<>(nginx.caveats(shielded));
    if (ranges) {
      caveats.add(
          shielded
              ? "For a few large files in byte ranges, real servers' traffic between the tiers was"
                  + " predicted only to 0.17 of the viewers' bytes, and the origin's to 0.04."
              : "With a few large files, it matters much which edge owns which. On real servers the"
                  + " origin's traffic was then predicted only to 0.21 of the viewers' bytes.");
    }
    caveats.addAll(modelCaveats(settings));
    return new Written(rows("nginx-" + outlook.layout().word(), settings, pieces, ""), caveats);
  }

  /** What a Traffic Server with the advised settings needs besides, to prefetch. */
  List<ConfigurationRow> prefetchPlugin(PolicySpec settings) {
    return patterns.refusal().isEmpty()
        ? rows(
            "trafficserver-prefetch",
            settings,
            List.of(
                TrafficServerDialect.prefetchPlugin(
                    prescription(settings, 0, KeyRule.WHOLE_URL, Map.of()))),
            "")
        : List.of();
  }

  private Prescription prescription(
      PolicySpec settings, long bytes, KeyRule key, Map<String, String> gains) {
    long least = Dialect.of(settings.name()).leastBytes();
    return new Prescription(
        settings,
        (Math.max(least, bytes) + MIB - 1) / MIB * MIB,
        gains,
        key,
        MediaScope.of(urls.census(), deployment.hosts()),
        deployment,
        patterns);
  }

  private static List<ConfigurationRow> rows(
      String server, PolicySpec settings, List<Snippet> pieces, String where) {
    return pieces.stream()
        .map(
            piece ->
                new ConfigurationRow(
                    server, settings.toString(), piece.file, piece.place + where, piece.text()))
        .toList();
  }

  private List<String> modelCaveats(PolicySpec settings) {
    List<String> notes = new ArrayList<>();
    if (ranges
        && Servers.of(settings.type())
            .orElseThrow()
            .ranges()
            .apply(settings)
            .equals(Ranges.WHOLE_FILES)) {
      notes.add(
          "A range fetches its whole file here, and on real servers such traffic was predicted only"
              + " to about 10%. It is more still if files are longer than the log shows.");
    }
    if (urls.hasLiveStreams()) {
      notes.add(
          "The log has live streams. If an encoder uses its names again after a restart, give a"
              + " lifetime that is shorter than that with --ttl.");
    }
    return notes;
  }
}
