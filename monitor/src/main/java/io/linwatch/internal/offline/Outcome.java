package io.linwatch.internal.offline;

import io.linwatch.spec.Spec;
import java.util.List;

/**
 * What was found in one file.
 *
 * @param parts one for each object; none if the file has no operations
 * @param positionsAreLines whether each event's position is its line in the file
 */
public record Outcome(List<Part> parts, boolean positionsAreLines) {
  /**
   * The verdict on one object.
   *
   * @param object its name, which is empty unless the notation has one
   */
  public record Part(String object, Spec<?> spec, long operations, Verdict verdict) {}

  public boolean violated() {
    return parts.stream().anyMatch(part -> part.verdict() instanceof Verdict.Violated);
  }

  public boolean linearizable() {
    return parts.stream().allMatch(part -> part.verdict() instanceof Verdict.Linearizable);
  }
}
