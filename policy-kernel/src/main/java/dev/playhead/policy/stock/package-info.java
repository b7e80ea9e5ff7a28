/** Models of the caches that operators run, with their own settings as parameters. */
@Internal
package dev.playhead.policy.stock;

import dev.playhead.api.Internal;
