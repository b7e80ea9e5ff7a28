package dev.playhead.row;

import dev.playhead.api.Internal;
import java.io.Serializable;
import java.util.List;

/**
 * A row that belongs to one simulation. A later simulation replaces the rows of equal simulations.
 */
public interface CellRow extends Serializable {
  String policy();

  String parameters();

  String size();

  String scenario();

  @Internal
  default List<String> cell() {
    return List.of(policy(), parameters(), size(), scenario());
  }
}
