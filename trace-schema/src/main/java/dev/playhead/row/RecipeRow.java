package dev.playhead.row;

/**
 * A command whose results {@code run --append} and {@code forget} work out again.
 *
 * @param settings the settings that differ from the defaults, as a JSON object
 */
public record RecipeRow(String command, String settings) {}
