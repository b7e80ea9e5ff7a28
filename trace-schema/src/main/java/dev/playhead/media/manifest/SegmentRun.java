package dev.playhead.media.manifest;

import java.io.Serializable;

/** Consecutive segments of a rendition, whose names or bytes follow from one rule. */
sealed interface SegmentRun extends Serializable {
  /** The index that stands for an initialization segment. */
  int INIT = -1;

  int ABSENT = -2;

  /** The index of the segment with this number in its name, or this byte in its range. */
  int indexOf(long value);

  /** A file that is one segment. */
  record WholeFile(int index) implements SegmentRun {
    @Override
    public int indexOf(long value) {
      return index;
    }
  }

  /** Files whose names differ only in a rising number with so many digits. */
  record NumberedFiles(int firstIndex, int digits, PackedLongs numbers) implements SegmentRun {
    @Override
    public int indexOf(long number) {
      int at = numbers.floor(number);
      return at >= 0 && numbers.get(at) == number ? firstIndex + at : ABSENT;
    }

    boolean countsByOne() {
      return numbers.get(numbers.size() - 1) - numbers.get(0) == numbers.size() - 1;
    }
  }

  /** Rising ranges of one file. A gap, usually 0, is the unlisted bytes before a range. */
  record Ranges(int firstIndex, PackedLongs starts, PackedLongs gaps, long end)
      implements SegmentRun {
    @Override
    public int indexOf(long offset) {
      int at = starts.floor(offset);
      if (at < 0) {
        return ABSENT;
      }
      long limit = at + 1 == starts.size() ? end : starts.get(at + 1) - gaps.get(at + 1);
      return offset < limit ? firstIndex + at : ABSENT;
    }
  }
}
