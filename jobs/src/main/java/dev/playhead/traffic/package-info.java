/** What really happened on the servers: traffic, the logged misses, stalls and incidents. */
package dev.playhead.traffic;
