package dev.playhead.row;

/**
 * A piece of the configuration that {@code advise} gives for a stock server.
 *
 * @param policy as in {@code advice}
 * @param place where in the server's configuration it belongs
 */
public record ConfigurationRow(
    String server, String policy, String file, String place, String text) {}
