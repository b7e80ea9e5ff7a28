package dev.playhead.policy.stream;

import dev.playhead.flat.OrderedBits;
import dev.playhead.policy.Blocks;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Who is where in which video. Each rendition is a list of nodes in order of position: first its
 * head, then its streams. A stream that arrives at an occupied block lines up behind those already
 * there.
 *
 * <p>A node's <em>stretch</em> is the blocks that it is next to read: those after its own, up to
 * and including the block of the node ahead. The stretches of a video tile it. Every operation
 * takes constant time.
 */
@SuppressWarnings("unchecked") // Every node comes from the factory.
public final class StreamIndex<N extends StreamNode> {
  /** How a request moves its stream. */
  public enum Move {
    ARRIVE,
    /** The same block again, as after a pause. */
    STAY,
    /** The next block, with the order of streams unchanged. */
    STEP,
    /** A seek, a step past another stream, or a change of rendition. */
    JUMP
  }

  private final Blocks blocks;
  private final IntFunction<N> factory;
  private final int videos;

  private final OrderedBits occupied;
  private final int[] foremostAt;
  private StreamNode[] nodes;
  private long arrivals;

  /** The factory makes the node of an id. */
  public StreamIndex(Blocks blocks, IntFunction<N> factory) {
    this.blocks = blocks;
    this.factory = factory;
    videos = blocks.renditions();

    occupied = new OrderedBits(blocks.count());
    foremostAt = new int[blocks.count()];
    nodes = new StreamNode[videos];
    for (int video = 0; video < videos; video++) {
      StreamNode head = factory.apply(video);
      head.video = video;
      head.block = blocks.first(video) - 1;
      head.serial = -1L - video;
      nodes[video] = head;
    }
  }

  /** The node of a stream, which is reused with the stream's number. */
  public N node(int stream) {
    if (videos + stream >= nodes.length) {
      grow(stream);
    }
    return (N) nodes[videos + stream];
  }

  /** A node by its id, which for a head is its video. */
  public N byId(int id) {
    return (N) nodes[id];
  }

  public N behind(N node) {
    return (N) node.behind;
  }

  public @Nullable N ahead(N node) {
    return (N) node.ahead;
  }

  /** The last block of the node's stretch. */
  int stretchEnd(StreamNode node) {
    return node.ahead == null ? blocks.first(node.video + 1) - 1 : node.ahead.block;
  }

  /** The highest of the given blocks in the node's stretch, or {@link OrderedBits#NONE}. */
  int lastIn(OrderedBits set, StreamNode node) {
    return set.highest(node.block, stretchEnd(node));
  }

  /** The node whose stretch holds the block at which this stream stands. */
  N follower(StreamNode node) {
    return node.behind.block < node.block ? (N) node.behind : owner(node.video, node.block);
  }

  /** The node whose stretch holds the block. */
  public N owner(int video, int block) {
    int below = occupied.highest(nodes[video].block, block - 1);
    return byId(below == OrderedBits.NONE ? video : foremostAt[below]);
  }

  public static Move classify(StreamNode node, int block) {
    if (block == node.block + 1
        && block <= node.runEnd
        && (node.ahead == null || node.ahead.block >= block)) {
      return Move.STEP;
    }
    return node.serial == 0 ? Move.ARRIVE : block == node.block ? Move.STAY : Move.JUMP;
  }

  public void step(StreamNode node) {
    int from = node.block;
    boolean joins = node.ahead != null && node.ahead.block == from + 1;
    if (!joins && node.behind.block != from) {
      occupied.advance(from);
      foremostAt[from + 1] = node.id;
    } else {
      occupy(node, from + 1);
      vacate(node);
    }
    node.block = from + 1;
    node.position++;
  }

  /** Starts a stream at the block. */
  public void arrive(StreamNode node, int block) {
    node.serial = ++arrivals;
    link(node, block);
  }

  /** Moves a stream to the block, and returns the node that was behind it. */
  public N jump(StreamNode node, int block) {
    N behind = unlink(node);
    link(node, block);
    return behind;
  }

  /** Ends a stream, and returns the node that was behind it. */
  public N leave(StreamNode node) {

    node.serial = 0;
    node.runEnd = -1;
    return unlink(node);
  }

  private void grow(int stream) {
    int known = nodes.length;
    nodes = Arrays.copyOf(nodes, videos + 2 * stream + 16);
    for (int id = known; id < nodes.length; id++) {
      nodes[id] = factory.apply(id);
    }
  }

  private void link(StreamNode node, int block) {
    node.video = blocks.rendition(block);
    StreamNode behind = owner(node.video, block);
    connect(node, behind.ahead);
    connect(behind, node);
    node.block = block;
    node.position = blocks.position(block);
    node.runEnd = blocks.runEnd(block);
    occupy(node, block);
  }

  private N unlink(StreamNode node) {
    if (foremostAt[node.block] == node.id) {
      vacate(node);
    }
    connect(node.behind, node.ahead);
    return (N) node.behind;
  }

  private static void connect(StreamNode behind, @Nullable StreamNode ahead) {
    behind.ahead = ahead;
    if (ahead != null) {
      ahead.behind = behind;
    }
  }

  private void occupy(StreamNode node, int block) {
    if (!occupied.contains(block)) {
      occupied.add(block);
      foremostAt[block] = node.id;
    }
  }

  private void vacate(StreamNode node) {
    if (node.behind.block == node.block) {
      foremostAt[node.block] = node.behind.id;
    } else {
      occupied.remove(node.block);
    }
  }
}
