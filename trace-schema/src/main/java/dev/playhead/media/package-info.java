/** Finds the object, title and rendition that a URL names. */
@Internal
package dev.playhead.media;

import dev.playhead.api.Internal;
