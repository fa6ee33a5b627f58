package io.linwatch.agent.internal.intercept;

import io.linwatch.agent.internal.discovery.Probe;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What is to be added to one class.
 *
 * @param constructors whether they announce each new object
 * @param methods whether its methods are intercepted
 * @param owner the watched class that this one is nested in, if any
 * @param fields the watched fields, as {@code CLASS#FIELD}, that its code may touch
 * @param sites if its code is replayed, the flags of the sites that record, by their ids
 * @param probe what samples its calls, if anything does
 */
record Weaving(
    boolean constructors,
    boolean methods,
    @Nullable String owner,
    List<String> fields,
    @Nullable Map<Integer, Integer> sites,
    @Nullable Probe probe) {
  Weaving(
      boolean constructors,
      boolean methods,
      @Nullable String owner,
      List<String> fields,
      @Nullable Map<Integer, Integer> sites) {
    this(constructors, methods, owner, fields, sites, null);
  }

  static final Weaving NOTHING = new Weaving(false, false, null, List.of(), null);

  // Not equals(): a record's is linked on first use, which must not happen during class loading.
  boolean sameAs(Weaving other) {
    return constructors == other.constructors
        && methods == other.methods
        && Objects.equals(owner, other.owner)
        && fields.equals(other.fields)
        && Objects.equals(sites, other.sites)
        && probe == other.probe;
  }

  boolean hasAdvice() {
    return constructors || methods || owner != null || sites != null || !fields.isEmpty();
  }

  boolean isNothing() {
    return sameAs(NOTHING);
  }
}
