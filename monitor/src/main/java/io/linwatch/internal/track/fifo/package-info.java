/**
 * The symbolic tracker for FIFO queues, semiqueues and stuttering queues.
 *
 * <p>Listing a queue's states fails because each pair of overlapping enqueues doubles them. Here
 * the order of the held elements is left open until they leave. All possibilities share one {@code
 * EnqueueLog}, and a {@code FifoPossibility} says only which entries have left, and what the
 * pending calls must turn out to have done: its {@code Constraint}s.
 *
 * <p>Read it from the outside in. {@code FifoTracker} gives the verdicts. An {@code Epoch} lasts
 * until the state is forgotten. {@code FifoPossibilities} moves every possibility past a response,
 * by {@code FifoFastPath} or else by {@code DequeueRules}.
 */
@NullMarked
package io.linwatch.internal.track.fifo;

import org.jspecify.annotations.NullMarked;
