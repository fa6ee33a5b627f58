package io.linwatch.internal.track;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Unchecked;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Adds up verdicts, and keeps the accused calls. */
public final class Tally implements Verdicts {
  private final List<Operation> accused = new ArrayList<>();
  private final Map<Unchecked, Long> unchecked = new EnumMap<>(Unchecked.class);
  private long checked;
  private boolean gaveUp;

  @Override
  public void checked(int operations) {
    checked += operations;
  }

  public long checked() {
    return checked;
  }

  @Override
  public void unchecked(Unchecked reason, int operations) {
    unchecked.merge(reason, (long) operations, Long::sum);
  }

  @Override
  public void unchecked(Unchecked reason, Operation call) {
    gaveUp |= reason == Unchecked.TOO_MANY_STATES;
    unchecked(reason, 1);
  }

  /** Whether some call was accused, or no order was found for it within the budget. */
  public boolean foundFault() {
    return gaveUp || !accused.isEmpty();
  }

  public long unchecked(Unchecked reason) {
    return unchecked.getOrDefault(reason, 0L);
  }

  public long unchecked() {
    return unchecked.values().stream().mapToLong(Long::longValue).sum();
  }

  @Override
  public void accuse(Operation call) {
    accused.add(call);
  }

  public List<Operation> accused() {
    return Collections.unmodifiableList(accused);
  }

  /** The number of verdicts of all kinds. */
  public long total() {
    return checked + unchecked() + accused.size();
  }

  @Override
  public String toString() {
    return "%d checked, unchecked %s, %d violations".formatted(checked, unchecked, accused.size());
  }
}
