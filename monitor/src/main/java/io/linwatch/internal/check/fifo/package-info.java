/**
 * The symbolic tracker for FIFO queues, semiqueues and stuttering queues.
 *
 * <p>Listing a queue's states fails because each pair of overlapping enqueues doubles them. Here
 * the order of the held elements is left open until they leave. All possibilities share one {@code
 * EnqueueLog}, and a {@code FifoPossibility} says only which entries have left and what the pending
 * calls must turn out to have done. {@code DequeueRules} has the rules for a dequeue or a peek,
 * {@code FifoPossibilities} applies them to every possibility, and {@code FifoTracker} gives the
 * verdicts.
 */
@NullMarked
package io.linwatch.internal.check.fifo;

import org.jspecify.annotations.NullMarked;
