package io.linwatch.agent.internal.replica.calls;

import io.linwatch.agent.internal.boot.HooksAtSites;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** Records what a function from outside answers, where it is the JDK that calls it. */
final class RecordedFunctions {
  private RecordedFunctions() {}

  /** A function of the named interface that does as the given one does. */
  @SuppressWarnings("unchecked") // The name is that of the parameter's type.
  static Object wrap(Object function, String type, int site) {
    return switch (type) {
      case "Function", "UnaryOperator" ->
          (UnaryOperator<Object>)
              a -> ask(site, () -> ((Function<Object, Object>) function).apply(a));
      case "BiFunction", "BinaryOperator" ->
          (BinaryOperator<Object>)
              (a, b) ->
                  ask(site, () -> ((BiFunction<Object, Object, Object>) function).apply(a, b));
      case "Supplier" -> (Supplier<Object>) () -> ask(site, (Supplier<Object>) function);
      case "Predicate" ->
          (Predicate<Object>)
              a -> ask(site, () -> ((Predicate<Object>) function).test(a) ? 1 : 0) == 1;
      case "Consumer" ->
          (Consumer<Object>) a -> tell(site, () -> ((Consumer<Object>) function).accept(a));
      case "BiConsumer" ->
          (BiConsumer<Object, Object>)
              (a, b) -> tell(site, () -> ((BiConsumer<Object, Object>) function).accept(a, b));
      default -> function;
    };
  }

  private static <T> T ask(int site, Supplier<T> call) {
    HooksAtSites.asks(site);
    T answer = call.get();
    HooksAtSites.answered(answer, site);
    return answer;
  }

  private static void tell(int site, Runnable call) {
    HooksAtSites.asks(site);
    call.run();
    HooksAtSites.answered(null, site);
  }
}
