package io.linwatch.agent.internal.intercept;

import io.linwatch.agent.internal.config.WatchRule;
import io.linwatch.internal.mapping.Libraries;
import io.linwatch.internal.mapping.OtherMethods;
import io.linwatch.internal.mapping.Signature;
import io.linwatch.internal.record.Binding;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import net.bytebuddy.description.method.MethodDescription;
import net.bytebuddy.description.type.TypeDescription;

/** Decides which methods are intercepted, and gives each signature its number. */
final class Methods {
  final IndirectMutatorList mutators = new IndirectMutatorList();
  private final List<WatchRule> rules;
  private final Map<Signature, Integer> numbers = new HashMap<>();

  /** Replaced, never changed, so that it can be read without a lock. */
  private volatile Set<String> privates = new HashSet<>();

  Methods(List<WatchRule> rules) {
    this.rules = rules;
  }

  static Signature signature(MethodDescription method) {
    return new Signature(
        method.getName(),
        method.getParameters().asTypeList().asErasures().stream()
            .map(TypeDescription::getName)
            .toList(),
        method.getReturnType().asErasure().getName(),
        method.getExceptionTypes().asErasures().stream()
            .anyMatch(type -> type.getName().equals("java.lang.InterruptedException")),
        method.getDeclaringType().asErasure().isInterface());
  }

  synchronized int number(Signature signature) {
    return numbers.computeIfAbsent(signature, unused -> Binding.FIRST_METHOD + numbers.size());
  }

  /**
   * Whether a method of a watched class, or of one of its supertypes, can be called from outside
   * it.
   */
  boolean intercepted(MethodDescription method) {
    if (!hasBody(method)) {
      return false;
    }
    String type = method.getDeclaringType().asErasure().getName();
    String name = method.getName();
    if (method.isPrivate()) {
      // A cyclic graph may hand out an object before this has filled it.
      return name.equals("readObject");
    }
    if (name.equals("finalize") || (Libraries.known(type) && !method.isPublic())) {
      return Libraries.hiddenEntry(type, name);
    }
    return !(type.startsWith("java.") && OtherMethods.onlyReads(name)) || askedFor(method);
  }

  /** Whether an intercepted method needs advice of its own. */
  boolean advised(MethodDescription method) {
    TypeDescription type = method.getDeclaringType().asErasure();
    boolean seenAnyway =
        Libraries.onlyCallsHiddenEntry(type.getName(), method.getName())
            && type.getDeclaredMethods().stream().anyMatch(m -> m.getName().equals("putVal"));
    return (intercepted(method) && (!seenAnyway || askedFor(method)))
        || (method.isPrivate() && privates.contains(key(method)));
  }

  /** Has a private method advised, because the outside calls it. */
  synchronized void interceptPrivate(MethodDescription method) {
    Set<String> all = new HashSet<>(privates);
    all.add(key(method));
    privates = all;
  }

  private static String key(MethodDescription method) {
    return method.getDeclaringType().asErasure().getName()
        + "."
        + method.getInternalName()
        + method.getDescriptor();
  }

  /** Whether a constructor's parameters include nothing that it could copy contents from. */
  static boolean fromNothing(String descriptor) {
    return !descriptor.matches(
        ".*(\\[|Ljava/(lang/Iterable|util/(stream/|concurrent/)?\\w*"
            + "(Collection|List|Set|Map|Queue|Deque|Iterator|Stream));).*");
  }

  static boolean isRemoveIf(MethodDescription method) {
    return method.getName().equals("removeIf")
        && hasBody(method)
        && method.getDescriptor().equals("(Ljava/util/function/Predicate;)Z");
  }

  static boolean hasBody(MethodDescription method) {
    return method.isMethod()
        && !method.isStatic()
        && !method.isAbstract()
        && !method.isNative()
        && !method.isSynthetic();
  }

  private boolean askedFor(MethodDescription method) {
    return rules.stream()
        .map(WatchRule::options)
        .anyMatch(
            options ->
                options.userSpec() != null
                    || options.methods().stream()
                        .anyMatch(m -> signature(method).matches(m.method())));
  }
}
