/** What is worth setting on each stock server, and how that is written in its configuration. */
@Internal
package dev.playhead.advise.stock;

import dev.playhead.api.Internal;
