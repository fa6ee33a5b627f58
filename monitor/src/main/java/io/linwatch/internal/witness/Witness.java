package io.linwatch.internal.witness;

import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A short history that shows a violation.
 *
 * @param culprit the call whose response cannot be explained; one of the history's
 * @param conflicting the invocation positions of the calls without which it could be
 * @param alternatives some results that the culprit could have had, given these calls
 * @param whole whether the verifier confirmed that these calls are a violation; if not, they are
 *     only the latest
 */
public record Witness(
    History history,
    Operation culprit,
    Set<Long> conflicting,
    List<@Nullable Object> alternatives,
    boolean whole) {

  /** The part that a call plays. */
  public enum Role {
    CULPRIT,
    CONFLICTING,
    CONTEXT
  }

  public List<Operation> operations() {
    return history.operations();
  }

  public Role role(Operation call) {
    if (call.invokedAt() == culprit.invokedAt()) {
      return Role.CULPRIT;
    }
    return conflicting.contains(call.invokedAt()) ? Role.CONFLICTING : Role.CONTEXT;
  }

  /** At most {@code limit} calls to show: the culprit, and the latest of the others. */
  public List<Operation> latest(int limit) {
    List<Operation> others = others();
    long from = others.size() < limit ? 0 : others.get(others.size() - limit + 1).invokedAt();
    return operations().stream()
        .filter(call -> call.invokedAt() >= from || role(call) == Role.CULPRIT)
        .toList();
  }

  List<Operation> others() {
    return operations().stream().filter(call -> role(call) != Role.CULPRIT).toList();
  }
}
