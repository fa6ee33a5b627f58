package io.linwatch.internal.specs;

import static io.linwatch.internal.specs.OperationType.declare;

import io.linwatch.internal.specs.OperationType.Action;
import io.linwatch.internal.specs.OperationType.Argument;
import io.linwatch.internal.specs.OperationType.Returns;
import io.linwatch.spec.Invocation;
import io.linwatch.spec.Outcomes;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A set that is added to, and read whole. */
public final class GrowOnlySetSpec extends BuiltIn<Set<?>> {
  private static final List<OperationType> OPERATIONS =
      List.of(
          declare("add", Action.UPDATE, Argument.VALUE, Returns.IGNORED),
          declare("read", Action.READ, Argument.NONE, Returns.VALUES));

  GrowOnlySetSpec(Parameters parameters) {
    super(parameters, Family.OTHER, OPERATIONS);
  }

  @Override
  public Set<?> initial() {
    return Collections.emptySet();
  }

  @Override
  public void step(Set<?> elements, Invocation call, Outcomes<Set<?>> outcomes) {
    switch (call.name()) {
      case "add" -> {
        Set<@Nullable Object> more = new LinkedHashSet<>(elements);
        more.add(Arguments.widened(call.argument()));
        outcomes.completes(more);
      }
      case "read" -> outcomes.returns(elements, elements);
      default -> throw unknown(call.name());
    }
  }

  @Override
  public void learn(Invocation call, @Nullable Object result, Consumer<Set<?>> states) {
    if (call.name().equals("read") && canonical(result) instanceof Set<?> elements) {
      states.accept(elements);
    }
  }

  @Override
  public boolean commute(Invocation a, Invocation b) {
    return a.name().equals("add") && b.name().equals("add");
  }

  /** A read may list the elements in any order, and null stands for none. */
  @Override
  public Object canonical(@Nullable Object result) {
    Set<@Nullable Object> elements = new LinkedHashSet<>();
    if (result instanceof Collection<?> listed) {
      listed.forEach(element -> elements.add(Arguments.widened(element)));
    }
    return result == null || result instanceof Collection ? elements : result;
  }

  @Override
  public int size(Set<?> elements) {
    return elements.size();
  }
}
