package dev.playhead.advise;

import dev.playhead.advise.stock.PrefetchPatterns;
import dev.playhead.context.Context;
import dev.playhead.table.Tables;
import dev.playhead.workspace.Manifest;
import dev.playhead.workspace.Queries;
import dev.playhead.workspace.UrlCensus;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import org.apache.spark.sql.Row;

/** Finds whether a server could ask for the next segment of a log's URLs, and how. */
final class Prefetchable {
  /**
   * A few viewers leave after one request. If more of the tokens than this serve one object, that
   * is the rule.
   */
  private static final double MOST_SINGLE = 0.9;

  private Prefetchable() {}

  static PrefetchPatterns of(Context context, Workspace workspace) throws IOException {
    Manifest manifest = workspace.manifest();
    UrlCensus census = manifest.learnedUrls().census();
    if (census.count(UrlCensus.Count.WITH_TOKENS) == 0) {
      return PrefetchPatterns.of(census, false);
    }
    try (Queries queries =
        new Queries(
            context, context.begin("Finding what a token is good for"), manifest.totals())) {
      queries.open(workspace, Tables.REQUESTS);
      Row tokens =
          queries
              .rows(
                  "select count(*), count_if(low = high) from (select min(object) as low,"
                      + " max(object) as high from requests where logged_key is not null group by"
                      + " logged_key)")
              .get(0);
      return PrefetchPatterns.of(census, tokens.getLong(1) > MOST_SINGLE * tokens.getLong(0));
    }
  }
}
