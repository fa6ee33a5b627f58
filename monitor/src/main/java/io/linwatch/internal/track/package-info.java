/**
 * The fast trackers, which say where a history seems to go wrong. They are not trusted: an
 * accusation counts only once {@code internal.verify} has confirmed it, so a fault here can cause a
 * miss or a suspicion, but no false violation. {@code Trackers} chooses the one that suits a spec.
 *
 * <p>Nothing here or below knows of threads, bytecode or metrics.
 */
@NullMarked
package io.linwatch.internal.track;

import org.jspecify.annotations.NullMarked;
