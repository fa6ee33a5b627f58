/**
 * The symbolic possibilities of a priority queue. {@code PriorityPossibilities} states the rule for
 * a queue with no capacity: a dequeue goes through {@code DequeueFastPath} if it can, and otherwise
 * {@code Candidates} lists the copies that it may have taken and {@code MomentSearch} finds when.
 * {@code BoundedPossibilities} is for a queue with a capacity.
 */
@NullMarked
package io.linwatch.internal.track.priority;

import org.jspecify.annotations.NullMarked;
