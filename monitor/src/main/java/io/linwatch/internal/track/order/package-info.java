/**
 * Tracks a collection by finding one order of its calls. A correct history needs no more, so the
 * likeliest order is tried first, and the search goes back only when that fails.
 *
 * <p>Read it from the outside in. {@code OrderTracker} collects a batch of calls, so that their
 * results are known, and gives the verdicts. {@code Linearizer} extends the order one {@code Move}
 * at a time, over the {@code HeldElements}, and can undo each. {@code MoveChooser} says which to
 * try first. {@code Retries} decides where to go back to, and what to try there instead.
 *
 * <p>Time is counted in <i>rounds</i>. Round n ends with the n-th response, whose call is then
 * <i>due</i>: it must have a place in the order before the next round begins.
 */
@NullMarked
package io.linwatch.internal.track.order;

import org.jspecify.annotations.NullMarked;
