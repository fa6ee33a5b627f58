package io.linwatch.internal.specs;

import static io.linwatch.internal.specs.OperationType.declare;

import io.linwatch.internal.specs.OperationType.Action;
import io.linwatch.internal.specs.OperationType.Argument;
import io.linwatch.internal.specs.OperationType.Returns;
import io.linwatch.spec.Invocation;
import io.linwatch.spec.Outcomes;
import java.util.List;
import java.util.NavigableMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A map that also finds keys by their order, so that its keys cannot be checked one by one. */
public final class SortedMapSpec extends BuiltIn<Table> {
  private static final List<OperationType> OPERATIONS =
      extend(
          MapSpec.OPERATIONS,
          declare("first-key", Action.READ, Argument.NONE, Returns.VALUE),
          declare("last-key", Action.READ, Argument.NONE, Returns.VALUE),
          declare("floor-key", Action.READ, Argument.NONE, Returns.VALUE).onKey(),
          declare("ceiling-key", Action.READ, Argument.NONE, Returns.VALUE).onKey(),
          declare("lower-key", Action.READ, Argument.NONE, Returns.VALUE).onKey(),
          declare("higher-key", Action.READ, Argument.NONE, Returns.VALUE).onKey(),
          declare("poll-first", Action.UPDATE, Argument.NONE, Returns.VALUE)
              .with(Effect.CHANGES_IF_PRESENT),
          declare("poll-last", Action.UPDATE, Argument.NONE, Returns.VALUE)
              .with(Effect.CHANGES_IF_PRESENT));

  private final MapSpec oneKey;

  SortedMapSpec(Parameters parameters) {
    super(parameters, Family.SORTED_MAP, OPERATIONS);
    oneKey = new MapSpec(parameters);
  }

  @Override
  public Table initial() {
    return Table.EMPTY;
  }

  @Override
  public void step(Table table, Invocation call, Outcomes<Table> outcomes) {
    NavigableMap<Object, Object> map = table.entries();
    switch (call.name()) {
      case "first-key" -> outcomes.returns(map.isEmpty() ? null : map.firstKey(), table);
      case "last-key" -> outcomes.returns(map.isEmpty() ? null : map.lastKey(), table);
      case "floor-key" -> outcomes.returns(map.floorKey(key(call)), table);
      case "ceiling-key" -> outcomes.returns(map.ceilingKey(key(call)), table);
      case "lower-key" -> outcomes.returns(map.lowerKey(key(call)), table);
      case "higher-key" -> outcomes.returns(map.higherKey(key(call)), table);
      case "poll-first" -> poll(table, map.isEmpty() ? null : map.firstKey(), outcomes);
      case "poll-last" -> poll(table, map.isEmpty() ? null : map.lastKey(), outcomes);
      default -> {
        if (!hasOneKey(call)) {
          throw unknown(call.name());
        }
        Object key = key(call);
        oneKey.step(Nothing.state(table.get(key)), call, new AtKey(table, key, outcomes));
      }
    }
  }

  private static void poll(Table table, @Nullable Object key, Outcomes<Table> outcomes) {
    outcomes.returns(key, key == null ? table : table.with(key, null));
  }

  @Override
  public void learn(Invocation call, @Nullable Object result, Consumer<Table> states) {
    switch (call.name()) {
      case "first-key", "last-key", "poll-first", "poll-last" -> {
        if (result == null) {
          states.accept(Table.EMPTY);
        }
      }
      default -> {}
    }
  }

  @Override
  public boolean commute(Invocation a, Invocation b) {
    return hasOneKey(a) && hasOneKey(b) && Ranks.compare(key(a), key(b)) != 0;
  }

  @Override
  public int size(Table table) {
    return table.entries().size();
  }

  private boolean hasOneKey(Invocation call) {
    return oneKey.find(call.name()) != null;
  }

  /** The key, which a search such as {@code floor-key} may also give as its argument. */
  private static Object key(Invocation call) {
    Object key = call.key() != null ? call.key() : call.argument();
    if (key == null) {
      throw new IllegalArgumentException("'%s' needs a key".formatted(call.name()));
    }
    return key;
  }

  private record AtKey(Table table, Object key, Outcomes<Table> whole) implements Outcomes<Object> {
    @Override
    public void returns(@Nullable Object result, Object next) {
      whole.returns(result, table.with(key, Nothing.value(next)));
    }

    @Override
    public void completes(Object next) {
      whole.completes(table.with(key, Nothing.value(next)));
    }
  }
}
