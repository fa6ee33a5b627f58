/**
 * Possibility tracking for any spec, by listing the possibilities of each partition.
 *
 * <p>Read it from the outside in: {@code ListedTracker} finds a call's {@code Partition}; a
 * partition with one state and one call steps the spec directly, and otherwise has an {@code
 * Overlap}, which keeps {@code ListedPossibilities} and moves them on by an {@code ListedEvolution}
 * at each response.
 */
@NullMarked
package io.linwatch.internal.track.listed;

import org.jspecify.annotations.NullMarked;
