/** Stores events with the plays and requests that they imply, and appends to them. */
@Internal
package dev.playhead.workspace.events;

import dev.playhead.api.Internal;
