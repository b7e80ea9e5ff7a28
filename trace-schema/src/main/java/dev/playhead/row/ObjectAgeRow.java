package dev.playhead.row;

/**
 * How often objects are asked for again at an age, which counts from their first request.
 *
 * @param objectSeconds the time that all objects together spent at that age before the log's end
 * @param rate requests for each object and hour
 */
public record ObjectAgeRow(
    double fromSeconds, double untilSeconds, long requests, double objectSeconds, double rate) {}
