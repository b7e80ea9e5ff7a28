package dev.playhead.replay.requests;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A rendition leaves some titles, and its viewers take a lower one.
 *
 * @param steps by video
 */
public record RenditionDrop(Map<String, Step> steps) implements Serializable {
  /** From one rendition down to another, whose segments have {@code share} of its bytes. */
  public record Step(String from, String to, double share) implements Serializable {}

  private record Name(String video, String rendition, int version) {}

  /**
   * A request goes to the lower segment at its position. Where nobody asked for that, the dropped
   * segment stands for it, at the lower size. Byte ranges stay as they are.
   */
  public Trace applyTo(Trace trace) {
    BlockMap before = trace.blocks();
    Map<Name, Integer> tracks = new HashMap<>();
    List<TouchedBlocks> touched = new ArrayList<>();
    for (Track track : trace.tracks()) {
      int number = touched.size();
      tracks.put(new Name(track.video(), track.rendition(), track.version()), number);
      touched.add(new TouchedBlocks());
      for (int block = before.first(number); block < before.first(number + 1); block++) {
        touched.get(number).add(before.position(block), 1);
      }
    }
    BlockMap after = before.withPositions(touched, 0);
    int[] numbers = new int[before.count()];
    for (int block = 0; block < numbers.length; block++) {
      Track track = trace.tracks().get(before.rendition(block));
      Step step = steps.get(track.video());
      numbers[block] = block;
      long bytes = before.bytes(block);
      if (before.offset(block) != Span.NO_OFFSET) {
        after.locate(block, before.offset(block));
      } else if (step != null && step.from().equals(track.rendition())) {
        Integer lower = tracks.get(new Name(track.video(), step.to(), track.version()));
        int standIn = lower == null ? -1 : before.find(lower, before.position(block));
        numbers[block] = standIn < 0 ? block : standIn;
        bytes = Math.max(1, Math.round(step.share() * bytes));
      }
      after.measure(block, 1, bytes);
    }
    return trace.renumbered(after, numbers);
  }
}
