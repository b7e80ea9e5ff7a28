package dev.playhead.workload.adaptive;

import java.io.Serializable;

/**
 * One encoding of every title.
 *
 * @param number counts the ladder from 0 at its lowest rung, and then the audio
 * @param bitrate in bit/s
 * @param timescale the ticks in a second of media time
 */
public record Encoding(int number, String name, long bitrate, int timescale, boolean audio)
    implements Serializable {}
