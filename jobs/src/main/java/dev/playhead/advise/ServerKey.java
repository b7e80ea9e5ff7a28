package dev.playhead.advise;

import dev.playhead.advise.stock.Access;
import dev.playhead.advise.stock.Deployment;
import dev.playhead.advise.stock.Dialect;
import dev.playhead.objects.KeyRule;
import dev.playhead.simulate.ServerChoice;
import dev.playhead.workspace.LearnedUrls;
import dev.playhead.workspace.traces.Keying;

/**
 * The cache key that is printed for a server, with the keying that predicts it and the one that
 * predicts the server's default key.
 */
record ServerKey(KeyRule rule, Keying advised, Keying byDefault) {
  private static final ServerKey WHOLE_URL =
      new ServerKey(KeyRule.WHOLE_URL, Keying.LOGGED, Keying.LOGGED);

  static ServerKey of(ServerChoice choice, LearnedUrls urls, Deployment deployment) {
    Dialect dialect = Dialect.of(choice.name());
    KeyRule proved = urls.proof().rule();
    // A lifetime that the user gives is taken for the origin's.
    boolean cannotCheck =
        deployment.access() == Access.CHECKED
            && !dialect.checksWithinLifetime()
            && !choice.isFree("ttl");
    if (proved.equals(KeyRule.WHOLE_URL)
        || deployment.keepsTokens()
        || !urls.cacheKey().isEmpty()
        || (cannotCheck && proved.dropsTokens())) {
      return WHOLE_URL;
    }
    boolean beatsDefault = proved.dropsTokens() || dialect.hasHostInDefaultKey();
    return new ServerKey(proved, Keying.ADVISED, beatsDefault ? Keying.LOGGED : Keying.ADVISED);
  }

  boolean isDefault() {
    return advised == byDefault;
  }
}
