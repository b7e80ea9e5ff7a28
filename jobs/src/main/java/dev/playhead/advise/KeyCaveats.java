package dev.playhead.advise;

import static java.util.stream.Collectors.joining;

import dev.playhead.advise.stock.Prescription;
import dev.playhead.objects.KeyProof;
import dev.playhead.trace.Units;
import dev.playhead.workspace.LearnedUrls;
import dev.playhead.workspace.UrlCensus.Count;
import dev.playhead.workspace.traces.Keying;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * What an operator has to know about a printed key, and about the prediction under it.
 *
 * @param urls the URLs of the log, also where a twin is simulated
 */
record KeyCaveats(LearnedUrls urls, KeyedRuns runs, boolean twin) {
  /** Fewer copies than this are stray URLs. */
  private static final double NOTABLE_COPIES = 1.05;

  List<String> of(ServerKey key) throws IOException {
    List<String> caveats = new ArrayList<>();
    if (key.rule().dropsTokens()) {
      caveats.add(Prescription.WATERMARKS);
    }
    if (!urls.oldSentences().isEmpty()) {
      caveats.add(
          "An earlier release ingested all or some of this log, and kept nothing that proves a"
              + " token or an alias. Those requests are predicted without their tokens, whatever"
              + " the key holds. Ingest the logs again with --overwrite.");
    } else if (urls.census().count(Count.REQUESTS) == 0) {
      caveats.add(
          "The log has no URLs, so the key is the whole URL. If yours have tokens, far more will"
              + " miss: advise from the server's own log.");
    } else if (urls.proof().revised()) {
      caveats.add(
          "An append changed what counts as a token or an alias, and earlier requests are predicted"
              + " under the key of their time. Ingest the logs again with --overwrite.");
    }
    if (!urls.cacheKey().isEmpty()) {
      caveats.add(
          "The key is the whole URL, since the log was ingested with --cache-key. Ingest without"
              + " that to see what a key without tokens gains.");
    }
    Count keyed = key.advised() == Keying.ADVISED ? Count.WITH_ADVISED_KEY : Count.WITH_LOGGED_KEY;
    if (twin && urls.census().count(keyed) > 0) {
      caveats.add(
          "A twin has no URLs, so the prediction leaves out any tokens and hosts that the key keeps"
              + " apart.");
    }
    long copies = runs.simulator(key.advised()).footprint().blocks();
    long objects = runs.simulator(Keying.OBJECTS).footprint().blocks();
    if (copies > NOTABLE_COPIES * objects) {
      caveats.add(
          "The key keeps parts of the URLs that may only name the viewer or the edge"
              + unproved()
              + ". So a server has "
              + Units.formatCount(copies)
              + " objects to store, where LRU and the other policies have "
              + Units.formatCount(objects)
              + ". The table findings has the evidence.");
    }
    return caveats;
  }

  private String unproved() {
    String names =
        urls.proof().parts().stream()
            .filter(part -> !part.proved())
            .map(KeyProof.Part::name)
            .limit(5)
            .collect(joining(", "));
    return names.isEmpty() ? "" : ", since the log does not prove that (" + names + ")";
  }
}
