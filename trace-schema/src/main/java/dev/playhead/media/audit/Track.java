package dev.playhead.media.audit;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * What a request is read to be, but for its number. It is what the audit checks.
 *
 * @param rendition a digest, as is {@code layout}
 * @param step from one segment's number to the next; 0 if no layout tells
 * @param seconds the length of a segment; 0 if unknown
 * @param stated the user's pattern, a manifest or the log itself gave the reading
 * @param timed a player, a manifest or the user gave the length
 */
record Track(
    String title,
    long rendition,
    long layout,
    Kind kind,
    boolean audio,
    long step,
    double seconds,
    boolean live,
    boolean stated,
    boolean timed) {
  private static final Kind[] KINDS = Kind.values();

  /** What its requests' numbers are. */
  enum Kind {
    SEGMENTS,
    /** The first bytes of ranges that are segments. */
    RANGES,
    /** Digests of whole files. A layout's are one track, since they may be very many. */
    FILES,
    /** Pieces in no known order. A layout's are one track too. */
    PIECES
  }

  boolean isPlaced() {
    return kind == Kind.SEGMENTS || kind == Kind.RANGES;
  }

  @SuppressWarnings("EnumOrdinal") // Never stored.
  void write(DataOutput out) throws IOException {
    out.writeUTF(title);
    out.writeLong(rendition);
    out.writeLong(layout);
    out.writeByte(kind.ordinal());
    out.writeBoolean(audio);
    out.writeLong(step);
    out.writeDouble(seconds);
    out.writeBoolean(live);
    out.writeBoolean(stated);
    out.writeBoolean(timed);
  }

  static Track read(DataInput in) throws IOException {
    return new Track(
        in.readUTF(),
        in.readLong(),
        in.readLong(),
        KINDS[in.readByte()],
        in.readBoolean(),
        in.readLong(),
        in.readDouble(),
        in.readBoolean(),
        in.readBoolean(),
        in.readBoolean());
  }
}
