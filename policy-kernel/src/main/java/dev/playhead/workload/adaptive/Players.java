package dev.playhead.workload.adaptive;

import dev.playhead.workload.Distribution;
import java.io.Serializable;

/**
 * The players and their networks. Each viewer draws from the distributions once.
 *
 * @param buffer the seconds that a player fetches ahead
 * @param backBufferSeconds how much it keeps of what it has played
 * @param bandwidth in Mbit/s
 * @param variation the standard deviation of the bandwidth's logarithm within a session
 * @param aborts the share of video transfers that are given up and tried again a rung lower. Above
 *     zero, a player also cuts off the transfers under way when it seeks or leaves.
 * @param addresses all viewers share this many addresses, each with one browser; 0 for one each
 */
public record Players(
    Distribution buffer,
    double backBufferSeconds,
    Distribution bandwidth,
    double variation,
    double aborts,
    int addresses)
    implements Serializable {}
