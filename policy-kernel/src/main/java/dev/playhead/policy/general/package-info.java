/**
 * Policies that see only the block requested.
 *
 * <p>A block's <em>weight</em> is the room that it takes. The <em>victim</em> is the block to
 * evict. A <em>ghost</em> is an evicted block whose number a policy still remembers.
 */
@Internal
package dev.playhead.policy.general;

import dev.playhead.api.Internal;
