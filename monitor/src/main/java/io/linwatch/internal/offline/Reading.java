package io.linwatch.internal.offline;

import org.jspecify.annotations.Nullable;

/**
 * What the user says that a file's values mean.
 *
 * @param independent whether each value is {@code [key value]}; null to go by the file
 * @param ignoreNilReads whether a register's read of null fits any state, as it does for Knossos
 */
public record Reading(@Nullable Boolean independent, boolean ignoreNilReads) {
  public static final Reading DEFAULT = new Reading(null, false);
}
