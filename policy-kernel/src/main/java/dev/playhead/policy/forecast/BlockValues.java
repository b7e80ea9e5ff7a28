package dev.playhead.policy.forecast;

import dev.playhead.policy.Blocks;
import dev.playhead.policy.stream.StreamIndex;
import dev.playhead.policy.stream.StreamNode;
import dev.playhead.trace.Micros;

/**
 * Values a block by the hits that it can expect for the time that it is held, with time counted in
 * requests. Three things can bring the next request: a live stream behind the block, a stream ahead
 * that jumps back, and a viewer who is not here yet.
 */
public final class BlockValues {
  /** A jump of more blocks than this takes a viewer to another part of the video. */
  private static final int FAR = 120;

  /** How many streams on either side of a block are asked. */
  private static final int NEIGHBOURS = 2;

  /** A stream that has paused for this many blocks is as likely to be gone as to go on. */
  private static final float PATIENCE = 60;

  /** Room lent to a passing loop cannot be refilled at will, so such hits count for less. */
  private static final float LOOP_WEIGHT = 0.7f;

  /** Few streams seldom take over each other's room. With this many, such hits are halved. */
  private static final float FEW_STREAMS = 3;

  /** A video's or a viewer's own rate of jumps back counts once it has about this many. */
  private static final float PRIOR_RETURNS = 3;

  /**
   * Blocks share a value if the nearest stream is this many times further off than they are apart.
   */
  private static final int NEAR = 4;

  private static final float FADING_SHARE = 0.3f;
  private static final long LONGEST_UPDATE = 1 << 15;

  private final Blocks blocks;
  private final StreamIndex<Viewer> index;
  private final ViewerMovement movement = new ViewerMovement();
  private final ArrivalRates popularity;
  private final boolean useStreams;
  private final boolean useLoops;
  private final boolean usePopularity;

  /** For each title its jumps back, and how many an average title would have had. */
  private final float[] returns;

  private final float[] expectedReturns;

  private long nowMicros;
  private long clock;
  private long nextUpdate = 64;

  /** Requests that pass while a stream plays one block. */
  private float pace = 1;

  private boolean fading;
  private long leeway;
  private int requester;

  private static final class Viewer extends StreamNode {
    int title;
    boolean onPicture;
    float blocksPerMicro;
    int kind;

    /** Blocks played since the last jump, and since the last far one. */
    int age;

    int ageBin;
    int run;

    /** The stretch that it is playing again, and how often it has returned; 0 outside a loop. */
    long loopStart;

    long loopEnd;
    int repeats;
    float returns;
    float expectedReturns;
    long lastMicros;
    long lastClock;

    /** The value of the block that it last had valued, and for how many more steps that stands. */
    float value;

    boolean fading;
    int stepsValued;

    Viewer(int id) {
      super(id);
    }

    void startAfresh() {
      kind = ViewerMovement.ONWARD;
      age = 0;
      ageBin = 0;
      run = 0;
      repeats = 0;
      returns = 0;
      expectedReturns = 0;
    }
  }

  public BlockValues(Blocks blocks, boolean useStreams, boolean useLoops, boolean usePopularity) {
    this.blocks = blocks;
    this.useStreams = useStreams;
    this.useLoops = useLoops;
    this.usePopularity = usePopularity;
    index = new StreamIndex<>(blocks, Viewer::new);
    popularity = new ArrivalRates(blocks);

    returns = new float[blocks.videos()];
    expectedReturns = new float[blocks.videos()];
  }

  public void onRequest(long timeMicros, int stream, int block) {
    nowMicros = timeMicros;
    popularity.countRequest();
    if (++clock >= nextUpdate) {
      nextUpdate += Math.min(LONGEST_UPDATE, clock / 8);
      movement.update();
      popularity.update();
    }
    Viewer viewer = index.node(stream);
    StreamIndex.Move move = StreamIndex.classify(viewer, block);
    if (move == StreamIndex.Move.ARRIVE) {
      arrive(viewer, block);
    } else if (move != StreamIndex.Move.STAY) {
      long from = viewer.position;
      if (move == StreamIndex.Move.STEP) {
        index.step(viewer);
      } else {
        index.jump(viewer, block);
      }
      // The same moment in another rendition is no move.
      if (viewer.position != from) {
        learn(viewer, viewer.title, from, viewer.position);
      }
    }
    requester = viewer.id;
    viewer.stepsValued = move == StreamIndex.Move.STEP ? viewer.stepsValued - 1 : 0;
    viewer.lastMicros = timeMicros;
    viewer.lastClock = clock;
    // One viewer going round and round says little about the next.
    if (move != StreamIndex.Move.STAY
        && (viewer.repeats <= 1 || viewer.position > viewer.loopEnd)) {
      popularity.play(viewer.title, block, ViewerMovement.bin(viewer.run));
      if (viewer.onPicture) {
        popularity.reach(positionBin(viewer.position));
      }
    }
  }

  public void onStreamEnd(int stream) {
    Viewer viewer = index.node(stream);
    movement.step(viewer.kind, viewer.ageBin);
    movement.end(viewer.kind, viewer.ageBin);
    leaveLoop(viewer);
    index.leave(viewer);
  }

  /**
   * The value of the block being requested. A stream in a long play sees about the same from block
   * to block, so one value serves for up to {@code stride} steps.
   */
  public float valueOfRequested(int stride) {
    Viewer viewer = index.byId(requester);
    if (viewer.stepsValued <= 0) {
      viewer.value = value(viewer.block);
      viewer.fading = fading;
      viewer.stepsValued = Math.min(stride, viewer.age / NEAR);
    }
    fading = viewer.fading;
    return viewer.value;
  }

  /** Expected hits for each request of time. */
  public float value(int block) {
    int video = blocks.video(block);
    long position = blocks.position(block);
    int title = blocks.title(video);
    Viewer owner = index.owner(video, block);
    float density = 0;
    float unreached = 1;
    float approach = popularity.approach(block);
    float newcomersFirst = 1;
    Viewer viewer = owner;
    for (int n = 0;
        useStreams && n < NEIGHBOURS && !viewer.isHead();
        n++, viewer = index.behind(viewer)) {
      long distance = position - viewer.position;
      int bin = ViewerMovement.bin(distance);
      float idle = idle(viewer);
      float awake = PATIENCE / (PATIENCE + idle);
      density += unreached * awake * movement.yieldOf(viewer.ageBin, bin) / (distance + idle);
      unreached *= 1 - awake * movement.reach(viewer.ageBin, bin);
      newcomersFirst = distance < approach ? unreached : newcomersFirst;
    }
    Viewer ahead = index.ahead(owner);
    float returning = 0;
    leeway =
        Math.min(
                owner.isHead() ? Long.MAX_VALUE : position - owner.position,
                ahead == null ? Long.MAX_VALUE : ahead.position - position)
            / NEAR;
    for (int n = 0; useLoops && n < NEIGHBOURS && ahead != null; n++, ahead = index.ahead(ahead)) {
      returning += returnDensity(ahead, title, position, ahead.position - position);
    }
    float rate = usePopularity ? popularity.rate(title, block, positionBin(position)) : 0;
    float looping = LOOP_WEIGHT * returning / (pace + FEW_STREAMS);
    float value = density / pace + looping + newcomersFirst * rate / (1 + rate * approach * pace);
    fading = looping > FADING_SHARE * value;
    return value;
  }

  /** Whether the last value rests on a stream that is moving away. */
  public boolean isFading() {
    return fading;
  }

  /**
   * How many blocks, from the one last valued down, lie far enough from every stream to share its
   * value.
   */
  public long leeway() {
    return leeway;
  }

  private void arrive(Viewer viewer, int block) {
    index.arrive(viewer, block);
    viewer.startAfresh();
    viewer.title = blocks.title(viewer.video);
    viewer.onPicture = !blocks.accompanies(viewer.video);
    viewer.blocksPerMicro = (float) (1 / (blocks.seconds(viewer.video) * Micros.PER_SECOND));
    if (viewer.onPicture) {
      popularity.arrive(viewer.title);
    }
  }

  private float returnDensity(Viewer viewer, int title, long position, long behind) {
    float rate = movement.returnRate(viewer.kind, viewer.ageBin) * loopiness(title);
    rate *= (viewer.returns + PRIOR_RETURNS) / (viewer.expectedReturns + PRIOR_RETURNS);
    float density = movement.returnDensity(rate, ViewerMovement.bin(behind));
    if (viewer.repeats > 0 && position >= viewer.loopStart && position <= viewer.loopEnd) {
      density +=
          movement.repeatChance(viewer.repeats)
              / Math.max(1, viewer.loopEnd - viewer.loopStart + 1 - behind);
    }
    float idle = idle(viewer);
    return density * PATIENCE / (PATIENCE + idle);
  }

  private float loopiness(int title) {
    return (returns[title] + PRIOR_RETURNS) / (expectedReturns[title] + PRIOR_RETURNS);
  }

  /** How many blocks a stream has fallen behind by pausing. */
  private float idle(Viewer viewer) {
    return Math.max(0, (nowMicros - viewer.lastMicros) * viewer.blocksPerMicro - 2);
  }

  private void learn(Viewer viewer, int title, long from, long to) {
    movement.step(viewer.kind, viewer.ageBin);
    float usual = movement.returnRate(viewer.kind, viewer.ageBin);
    expectedReturns[title] += usual;
    viewer.expectedReturns += usual * loopiness(title);
    long distance = to - from - 1;
    if (distance == 0) {
      viewer.ageBin = ViewerMovement.bin(++viewer.age);
      viewer.run++;
      pace += (Math.min((float) (clock - viewer.lastClock), 4 * pace) - pace) / (16 + 4 * pace);
      if (viewer.repeats > 0 && to > viewer.loopEnd + slack(viewer)) {
        leaveLoop(viewer);
      }
      return;
    }
    boolean again =
        viewer.repeats > 0
            && distance < 0
            && Math.abs(to - viewer.loopStart) <= slack(viewer)
            && Math.abs(from - viewer.loopEnd) <= slack(viewer);
    movement.jump(viewer.kind, viewer.ageBin, distance, again);
    if (again) {
      movement.loopEnded(viewer.repeats, true);
    } else {
      leaveLoop(viewer);
      returns[title] += distance < 0 ? 1 : 0;
      viewer.returns += distance < 0 ? 1 : 0;
    }
    // Only a return over what it has just played is a loop.
    if (again || (distance < 0 && -distance <= viewer.run + 1)) {
      viewer.repeats = Math.min(ViewerMovement.MOST_REPEATS, viewer.repeats + 1);
      viewer.loopStart = to;
      viewer.loopEnd = from;
    }
    viewer.kind = distance < 0 ? ViewerMovement.RETURNED : ViewerMovement.ONWARD;
    viewer.run = Math.abs(distance) > FAR ? 0 : (int) Math.max(0, viewer.run + distance + 1);
    viewer.age = 0;
    viewer.ageBin = 0;
  }

  private void leaveLoop(Viewer viewer) {
    if (viewer.repeats > 0) {
      movement.loopEnded(viewer.repeats, false);
      viewer.repeats = 0;
    }
  }

  private static long slack(Viewer viewer) {
    return 1 + (viewer.loopEnd - viewer.loopStart) / 8;
  }

  private static int positionBin(long position) {
    return ViewerMovement.bin(Math.max(0, position));
  }
}
