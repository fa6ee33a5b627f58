/**
 * Decides whether a tracker's accusation is a violation. No violation is counted without this
 * package, and it trusts nothing but the specs and the calls themselves.
 *
 * <p>The argument has two halves. A <i>slice</i> turns a history into a shorter one that is
 * linearizable whenever the first is; {@link Slices} has them, and the {@link CallLog} applies them
 * as it goes, to stay small. {@link Search} then tries every order of a slice's calls on the spec.
 * If none fits, none fits the real history either. Which slices the {@link Verifier} picks decides
 * only how often it succeeds.
 */
@NullMarked
package io.linwatch.internal.verify;

import org.jspecify.annotations.NullMarked;
