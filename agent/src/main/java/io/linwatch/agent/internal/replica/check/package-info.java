/**
 * Follows one object's calls on its replica. It replays them in the likeliest order, searches only
 * when that fails, and leaves every conviction to the verifier.
 */
@NullMarked
package io.linwatch.agent.internal.replica.check;

import org.jspecify.annotations.NullMarked;
