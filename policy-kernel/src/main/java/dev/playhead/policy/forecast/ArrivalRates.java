package dev.playhead.policy.forecast;

import java.util.Arrays;

/**
 * How often viewers who are not here yet will come to a block: the rate of sessions, times its
 * title's share of them, times the share of those that play the position, times the rendition's
 * share of those plays.
 *
 * <p>A title's share mixes counts of four memories, with weights that follow how well each has
 * predicted arrivals, so it keeps up with titles that rise and fade. A position seen by few
 * sessions leans on what all titles show there, and a rendition on its namesakes.
 */
final class ArrivalRates {
  static final int MEMORIES = 4;

  private static final double[] HALF_LIVES = {32, 256, 2048, 16_384};
  private static final double[] GROWTH =
      Arrays.stream(HALF_LIVES).map(sessions -> StrictMath.pow(2, 1 / sessions)).toArray();

  /** What is played within a title is remembered for some hundred of its sessions. */
  private static final float TITLE_GROWTH = 1.001f;

  /**
   * How many plays a position borrows from all titles, and a page or a title from the next wider
   * share of its renditions.
   */
  private static final float PRIOR_PLAYS = 2;

  private static final float PRIOR_RENDITION_PLAYS = 2000;

  /**
   * Most titles with few sessions are unpopular ones that were lucky. With this many, the rate is
   * halved.
   */
  private static final float FEW_SESSIONS = 3;

  /** Makes up for what {@link #FEW_SESSIONS} takes from the titles in the middle. */
  private static final float WEIGHT = 1.15f;

  /** A play this soon after an arrival or a jump came without warning. */
  private static final int SUDDEN_BLOCKS = 12;

  private static final int FIRST_PLAYS = 64;
  private static final float LIVE = 0.5f;
  private static final float PLAYS_REMEMBERED = 1 << 16;
  private static final double RATE_FADE = 0.995;

  private final History history;
  // Counts never shrink. Each new one weighs more than the last, and now and then all are scaled
  // down.
  private final double[] units = {1, 1, 1, 1};
  private final double[] totals = new double[MEMORIES];
  private final double[] weights = {0.1, 0.2, 0.3, 0.4};
  private final double[] factors = new double[MEMORIES];
  private final double[] playsAt = new double[Bins.COUNT];
  private final float[] profile = new float[Bins.COUNT];
  private double sessions;
  private double recentSessions;
  private double recentRequests;
  private float sudden;
  private float suddenEvidence;

  ArrivalRates(History history) {
    this.history = history;
    Arrays.fill(profile, 1);
  }

  void countRequest() {
    recentRequests++;
  }

  void arrive(Title title) {
    double mixed = 0;
    for (int i = 0; i < MEMORIES; i++) {
      mixed += weights[i] * share(title, i);
    }
    for (int i = 0; i < MEMORIES; i++) {
      weights[i] +=
          mixed > 1e-12 ? 0.01 * (weights[i] * share(title, i) / mixed + 1e-3 - weights[i]) : 0;
      units[i] *= GROWTH[i];
      title.arrivals[i] += units[i];
      totals[i] += units[i];
      if (units[i] > 1e200) {
        rescale(i);
      }
    }
    title.unit *= TITLE_GROWTH;
    title.sessions += title.unit;
    if (title.unit > 1e20f) {
      rescale(title);
    }
    recentRequests *= RATE_FADE;
    recentSessions = recentSessions * RATE_FADE + 1;
    sessions++;
    updateFactors();
  }

  /** {@code lesson} is for how many requests this one stands in the shares, which is often none. */
  void play(Viewer viewer, int lesson) {
    Title title = viewer.title;
    viewer.page.plays[Page.offset(viewer.position)] += title.unit;
    // Until its first few plays are counted, a title has no shares at all.
    int times = title.plays < FIRST_PLAYS * title.unit ? 1 : lesson;
    if (times > 0) {
      learnShares(viewer, times);
    }
  }

  private void learnShares(Viewer viewer, int times) {
    Title title = viewer.title;
    Page page = viewer.page;
    int offset = Page.offset(viewer.position);
    float weight = times * title.unit;
    page.approach[offset] +=
        (Bins.of(viewer.run) - page.approach[offset])
            * (weight < page.plays[offset] ? weight / page.plays[offset] : 1);
    playsAt[positionBin(viewer.position)] += times;
    if (page.renditionPlays.length <= viewer.rendition) {
      page.renditionPlays = Arrays.copyOf(page.renditionPlays, title.renditions.length);
    }
    page.renditionPlays[viewer.rendition] += weight;
    page.allPlays += weight;
    title.renditions[viewer.rendition].plays += weight;
    title.plays += weight;

    suddenEvidence = Math.min(PLAYS_REMEMBERED, suddenEvidence + 1);
    sudden += ((viewer.age < SUDDEN_BLOCKS ? 1 : 0) - sudden) / suddenEvidence;
    float prior = PRIOR_RENDITION_PLAYS * title.unit;
    for (int i = 0; i < title.renditions.length; i++) {
      RenditionShare rendition = title.renditions[i];
      RenditionShare.Name name = rendition.name;
      name.evidence = Math.min(PLAYS_REMEMBERED, name.evidence + 1);
      name.share += ((i == viewer.rendition ? 1 : 0) - name.share) / name.evidence;
      rendition.share = (rendition.plays + prior * name.share) / (title.plays + prior);
    }
  }

  /** The share of plays that no stream announces. */
  float suddenShare() {
    return sudden;
  }

  /** Newcomers' requests for the block, as a share of all requests. */
  float rate(long nowMicros, Page page, int spot) {
    Title title = page.title;
    double[] counts = title.arrivals;
    float arrivals =
        (float)
            (counts[0] * factors[0]
                + counts[1] * factors[1]
                + counts[2] * factors[2]
                + counts[3] * factors[3]);
    arrivals *= WEIGHT * title.sessions / (title.sessions + FEW_SESSIONS * title.unit);
    long position = page.position(spot);
    float usual = profile[positionBin(position)];
    float prior = PRIOR_PLAYS * title.unit;
    float playing =
        (page.plays[Page.offset(spot)] + prior) * usual / (title.sessions * usual + prior);
    float live = title.edge.live();
    if (live > LIVE) {
      playing += live * (title.edge.reach(nowMicros, position, title.pace) - playing);
    }
    int rendition = Page.rendition(spot);
    float weight = PRIOR_RENDITION_PLAYS * title.unit;
    float renditionPlays =
        rendition < page.renditionPlays.length ? page.renditionPlays[rendition] : 0;
    return arrivals
        * playing
        * (renditionPlays + weight * title.renditions[rendition].share)
        / (page.allPlays + weight);
  }

  /**
   * How many blocks a viewer plays on the way to this one: the geometric mean, as the tail is long.
   */
  static float approach(Page page, int spot) {
    return (float) Bins.lowest((int) (page.approach[Page.offset(spot)] + 0.5f));
  }

  void update() {
    for (int bin = 0; bin < profile.length; bin++) {
      profile[bin] = (float) Math.min(1, (playsAt[bin] / Bins.width(bin) + 1) / (sessions + 1));
    }
    updateFactors();
  }

  private void updateFactors() {
    double perRequest = recentSessions / (recentRequests + 100);
    for (int i = 0; i < MEMORIES; i++) {
      factors[i] = totals[i] == 0 ? 0 : weights[i] / totals[i] * perRequest;
    }
  }

  private double share(Title title, int memory) {
    return totals[memory] == 0 ? 0 : title.arrivals[memory] / totals[memory];
  }

  private void rescale(int memory) {
    for (Title title : history.titles()) {
      title.arrivals[memory] /= units[memory];
    }
    totals[memory] /= units[memory];
    units[memory] = 1;
  }

  private static void rescale(Title title) {
    for (Page page : title.pages.values()) {
      divide(page.plays, title.unit);
      divide(page.renditionPlays, title.unit);
      page.allPlays /= title.unit;
    }
    for (RenditionShare rendition : title.renditions) {
      rendition.plays /= title.unit;
    }
    title.plays /= title.unit;
    title.sessions /= title.unit;
    title.unit = 1;
  }

  private static void divide(float[] counts, float divisor) {
    for (int i = 0; i < counts.length; i++) {
      counts[i] /= divisor;
    }
  }

  private static int positionBin(long position) {
    return Bins.of(Math.max(0, position));
  }
}
