package io.linwatch.internal.mapping;

import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.spec.Spec;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about how to check a class.
 *
 * @param specName a built-in spec, or null to go by the class
 * @param parameters the built-in spec's parameters
 * @param userSpec the user's own spec, in place of a built-in one
 * @param methods the user's mappings, which come before the usual ones
 * @param keys how the object tells keys apart
 * @param values how it tells values apart
 * @param readOnlyViews the user's promise that nothing changes the object through a view
 */
public record WatchOptions(
    @Nullable String specName,
    Map<String, String> parameters,
    @Nullable Spec<?> userSpec,
    List<MethodRule> methods,
    Equality keys,
    Equality values,
    boolean readOnlyViews) {
  /** Nothing said: go by the class. */
  public static final WatchOptions NONE =
      new WatchOptions(null, Map.of(), null, List.of(), Equality.AUTO, Equality.AUTO, false);

  /** Nothing said but the spec. */
  public static WatchOptions of(Spec<?> spec) {
    return spec instanceof BuiltIn<?> builtIn
        ? new WatchOptions(
            spec.name(), builtIn.parameters(), null, List.of(), Equality.AUTO, Equality.AUTO, false)
        : new WatchOptions(null, Map.of(), spec, List.of(), Equality.AUTO, Equality.AUTO, false);
  }
}
