package io.linwatch.agent.internal.bytecode;

import io.linwatch.agent.internal.bytecode.ClassFiles.Body;
import io.linwatch.agent.internal.bytecode.ClassFiles.Member;
import io.linwatch.agent.internal.bytecode.ClassFiles.Outline;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import net.bytebuddy.dynamic.ClassFileLocator;
import net.bytebuddy.jar.asm.Opcodes;

/**
 * Finds out whether code may give another answer when it is run again: because it reads a static
 * field that can change, a clock, a random number or its thread, or calls code that cannot be read.
 */
public final class HiddenInputs {
  private static final Pattern COMPARES = Pattern.compile("compare|compareTo|apply.*|invoke");

  private static final Pattern CHANGING_CALL =
      Pattern.compile(
          "java/lang/(System\\.(?!identityHashCode|arraycopy)|\\w*Thread|reflect/|invoke/).*"
              + "|.*(Random\\w*|Clock|InstantSource)\\..*|.*\\.(now|random|randomUUID|getDefault)|java/lang/\\w+\\.get(Boolean|Integer|Long)"
              + "|java/util/(Date\\.<init>|Calendar\\.getInstance)");

  /** Those parts of the JDK that a comparison may use, but for the calls above. */
  private static final Pattern STEADY_JDK =
      Pattern.compile(
          "\\[.*|java/(math|time|util/function)/.*"
              + "|java/lang/(Object|Record|Enum|Comparable|CharSequence|String|StringBuilder|Math|System|Class|Number|Boolean|Character|Byte|Short|Integer|Long|Float|Double|\\w+Exception|\\w+Error)"
              + "|java/util/(Comparator|Objects|Arrays|Collections|UUID|Optional|List|Map\\$Entry)");

  private static final Pattern UNCHANGING_TYPE =
      Pattern.compile(
          "[^L\\[]|Ljava/(lang/(String|Boolean|Character|Integer|Long|Double|Class)|math/\\w+|time/(?!Clock)\\w+);|.*Logger;");

  private final ClassFiles files;
  private final Set<Body> seen = new HashSet<>();

  /** Whether to assume the worst of abstract methods, and of the objects in static final fields. */
  private final boolean strict;

  private HiddenInputs(ClassFileLocator locator, boolean strict) {
    this.strict = strict;
    files = new ClassFiles(locator);
  }

  /** Whether the comparisons of a comparator, a function or an element have none. */
  public static boolean noneInComparisons(Class<?> type) {
    if (type.getClassLoader() == null) {
      return true;
    }
    HiddenInputs inputs =
        new HiddenInputs(ClassFileLocator.ForClassLoader.of(type.getClassLoader()), true);
    String name = ClassFiles.nameOf(type);
    int lambda = name.indexOf("$$Lambda");
    if (lambda < 0) {
      return inputs.noneInComparisonsOf(name);
    }
    // Nothing says which of its class's lambdas this is, so all of the same type count.
    List<String> types = Stream.of(type.getInterfaces()).map(ClassFiles::nameOf).toList();
    return inputs
        .files
        .outline(name.substring(0, lambda))
        .filter(
            maker ->
                maker.methods.values().stream()
                    .flatMap(body -> body.lambdas.stream())
                    .filter(made -> types.contains(made.type()))
                    .allMatch(made -> inputs.noneIn(made.body())))
        .isPresent();
  }

  /**
   * Whether no method of a class is seen to have any. Any library would fail the strict test. The
   * loaders are asked for class files in turn.
   */
  public static boolean noneInClass(Class<?> type, ClassLoader... loaders) {
    HiddenInputs inputs =
        new HiddenInputs(
            new ClassFileLocator.Compound(
                Stream.of(loaders).map(ClassFileLocator.ForClassLoader::of).toList()),
            false);
    return inputs.files.hierarchy(ClassFiles.nameOf(type)).stream()
        .flatMap(outline -> outline.methods.values().stream())
        .allMatch(body -> body.name.equals("<clinit>") || inputs.noneIn(body));
  }

  private boolean noneInComparisonsOf(String type) {
    List<Outline> hierarchy = files.hierarchy(type);
    // A comparison may call a method that this class overrides.
    Predicate<String> overridden =
        method ->
            !method.matches("(<|toString).*")
                && hierarchy.stream().filter(each -> each.methods.containsKey(method)).count() > 1;
    return !hierarchy.isEmpty()
        && hierarchy.stream()
            .flatMap(outline -> outline.methods.entrySet().stream())
            .filter(
                method ->
                    COMPARES.matcher(method.getValue().name).matches()
                        || overridden.test(method.getKey()))
            .allMatch(method -> noneIn(method.getValue()));
  }

  private boolean noneIn(Body body) {
    return !seen.add(body)
        || (body.reads.stream().allMatch(this::isUnchanging)
            && body.calls.stream().allMatch(this::noneIn)
            && body.lambdas.stream().allMatch(lambda -> noneIn(lambda.body())));
  }

  private boolean noneIn(Member call) {
    if (CHANGING_CALL.matcher(call.owner() + "." + call.name()).matches()) {
      return false;
    }
    if (ClassFiles.inJdk(call.owner())) {
      return !strict || STEADY_JDK.matcher(call.owner()).matches();
    }
    if (call.owner().matches(".*Logger|kotlin/jvm/internal/Intrinsics")) {
      return true;
    }
    Body body = files.resolve(call.owner(), call);
    if (body == null) {
      // An abstract comparison is made by some object that is looked at in its turn.
      return !strict
          || COMPARES.matcher(call.name()).matches()
          || call.name().matches("ordinal|name|equals|hashCode|getClass");
    }
    return noneIn(body) && (!call.name().equals("<init>") || noneInComparisonsOf(call.owner()));
  }

  private boolean isUnchanging(Member field) {
    for (Outline owner : files.hierarchy(field.owner())) {
      Integer access = owner.fieldAccess.get(field.name());
      // Other objects are looked at by the caller, but an enum's constants are static state too.
      if (access != null && (field.opcode() == Opcodes.GETSTATIC || owner.isEnum)) {
        return (access & Opcodes.ACC_FINAL) != 0 && holdsConstant(owner, field, access);
      }
    }
    return field.opcode() == Opcodes.GETFIELD || ClassFiles.inJdk(field.owner());
  }

  private boolean holdsConstant(Outline owner, Member field, int access) {
    if ((access & (Opcodes.ACC_ENUM | Opcodes.ACC_SYNTHETIC)) != 0
        || UNCHANGING_TYPE.matcher(field.descriptor()).matches()) {
      return true;
    }
    if (!strict) {
      return !field.descriptor().startsWith("Ljava/util/concurrent/");
    }
    Body initialiser = owner.methods.get("<clinit>()V");
    return field.descriptor().equals("Ljava/util/Comparator;")
        && initialiser != null
        && noneIn(initialiser);
  }
}
