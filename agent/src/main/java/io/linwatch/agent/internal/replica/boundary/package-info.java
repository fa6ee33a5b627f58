/**
 * Finds from bytecode which objects a class owns, and where its calls cross to the outside.
 *
 * <p>It is a points-to analysis that tells objects apart by the instruction that makes them and by
 * its caller. An object is the class's own if the class makes it and never hands it out. The host's
 * safety does not rest on this package: the interpreter cannot write to a real object whatever is
 * decided here. What rests on it is that nobody else changes what the replica takes for its own.
 */
@NullMarked
package io.linwatch.agent.internal.replica.boundary;

import org.jspecify.annotations.NullMarked;
