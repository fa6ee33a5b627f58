/** Trackers for the contracts on what may be held at once: pools, permits, locks and ids. */
@NullMarked
package io.linwatch.internal.track.claims;

import org.jspecify.annotations.NullMarked;
