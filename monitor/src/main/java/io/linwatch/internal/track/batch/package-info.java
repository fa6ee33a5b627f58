/** Checking a collection a batch of events at a time: what stacks and priority queues share. */
@NullMarked
package io.linwatch.internal.track.batch;

import org.jspecify.annotations.NullMarked;
