package io.linwatch.internal.offline;

import io.linwatch.spec.Spec;
import java.util.ArrayList;
import java.util.List;

/**
 * What was found in one file.
 *
 * @param parts one for each object; none if the file has no operations
 * @param positionsAreLines whether each event's {@link #place} is its line in the file
 * @param stride the positions that each of the file's events takes up
 * @param notes sentences that help to read the verdict
 */
public record Outcome(
    List<Part> parts, boolean positionsAreLines, long stride, List<String> notes) {
  /**
   * The verdict on one object.
   *
   * @param object its name, which is empty unless the file has several
   */
  public record Part(String object, Spec<?> spec, long operations, Verdict verdict) {}

  /** The line or the number of the file's event that has this position. */
  public long place(long position) {
    return (position - 1) / stride + 1;
  }

  Outcome noting(String note) {
    List<String> more = new ArrayList<>(notes);
    more.add(note);
    return new Outcome(parts, positionsAreLines, stride, more);
  }

  public long operations() {
    return parts.stream().mapToLong(Part::operations).sum();
  }

  public boolean violated() {
    return parts.stream().anyMatch(part -> part.verdict() instanceof Verdict.Violated);
  }

  public boolean linearizable() {
    return parts.stream().allMatch(part -> part.verdict() instanceof Verdict.Linearizable);
  }
}
