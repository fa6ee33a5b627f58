/**
 * Runs a tracker and the verifier side by side, so that only confirmed accusations become
 * violations. {@code VerifiedTracker} is trusted to log every event and to pass on the rulings
 * unchanged.
 */
@NullMarked
package io.linwatch.internal.checking;

import org.jspecify.annotations.NullMarked;
