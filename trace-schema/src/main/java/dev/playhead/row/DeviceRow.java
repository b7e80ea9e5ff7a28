package dev.playhead.row;

/** The served requests for media of one player on one system and device. */
public record DeviceRow(
    String player, String system, String device, long viewers, long requests, long sentBytes) {}
