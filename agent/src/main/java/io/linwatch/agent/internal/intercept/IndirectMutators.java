package io.linwatch.agent.internal.intercept;

import io.linwatch.internal.mapping.Caches;
import io.linwatch.internal.mapping.Libraries;
import io.linwatch.internal.mapping.OtherMethods;
import io.linwatch.internal.record.Binding;
import java.util.List;
import java.util.stream.IntStream;
import net.bytebuddy.description.field.FieldDescription;
import net.bytebuddy.description.method.MethodDescription;
import net.bytebuddy.description.method.ParameterDescription;
import net.bytebuddy.description.type.TypeDescription;
import org.jspecify.annotations.Nullable;

/**
 * The methods of one class that may change a watched object without being called on it from
 * outside: those of a view, the bodies of lambdas, and those that are given the object. The class
 * is the watched one, the <em>owner</em>, or is nested in it.
 *
 * <p>Inside one of the object's own calls, such a method is just a part of that call.
 */
final class IndirectMutators {
  /** How a nested class reaches its owner, if it does. */
  final @Nullable FieldDescription ownerField;

  private final List<? extends MethodDescription> declared;
  private final String owner;
  private final boolean isOwner;

  /**
   * Null for a known library, whose methods are chosen by name, and for a class with no reference
   * to the owner.
   */
  private final @Nullable FieldUses uses;

  IndirectMutators(TypeDescription type, byte[] classFile, String owner) {
    this.owner = owner;
    declared = type.getDeclaredMethods();
    isOwner = type.getName().equals(owner);
    ownerField = ownerField(type, owner);
    TypeDescription ownerType = Libraries.known(owner) ? null : ownerType(type);
    uses = ownerType == null ? null : new FieldUses(classFile, ownerType);
  }

  private @Nullable TypeDescription ownerType(TypeDescription type) {
    if (isOwner || ownerField != null) {
      return ownerField == null ? type : ownerField.getType().asErasure();
    }
    return declared.stream()
        .flatMap(method -> method.getParameters().asTypeList().asErasures().stream())
        .filter(parameter -> parameter.getName().equals(owner))
        .findAny()
        .orElse(null);
  }

  /** The field through which a nested class reaches the object that it belongs to. */
  static @Nullable FieldDescription ownerField(TypeDescription type, String owner) {
    for (TypeDescription holder = type; holder.getName().startsWith(owner + "$"); ) {
      for (FieldDescription field : holder.getDeclaredFields()) {
        if (!field.isStatic()
            && (holder == type || !field.isPrivate())
            && field.getType().asErasure().getName().equals(owner)) {
          return field;
        }
      }
      TypeDescription.Generic parent = holder.getSuperClass();
      if (parent == null) {
        break;
      }
      holder = parent.asErasure();
    }
    return null;
  }

  /** Whether a method may change the object that it, or its nested class, belongs to. */
  boolean intoOwner(MethodDescription method) {
    // A cache's front acts only through the methods of its map.
    if (method.isStatic()
        || (!isOwner && ownerField == null)
        || Caches.mapBehind(method.getDeclaringType().asErasure().getName()) != null) {
      return false;
    }
    if (isLambda(method)) {
      return reachesIn(method);
    }
    if (Caches.runsLoader(method.getDeclaringType().asErasure().getName(), method.getName())) {
      return true;
    }
    boolean open = Libraries.known(owner) ? method.isPublic() : !method.isPrivate();
    return !isOwner
        && open
        && Methods.hasBody(method)
        && (OtherMethods.mayMutate(method.getName()) || reachesIn(method));
  }

  private IntStream argumentsOf(MethodDescription method) {
    return IntStream.range(0, reachesIn(method) ? method.getParameters().size() : 0)
        .filter(index -> intoArgument(method, index));
  }

  boolean intoArgument(MethodDescription method, int index) {
    if (uses == null || index >= method.getParameters().size() || !reachesIn(method)) {
      return false;
    }
    ParameterDescription parameter = method.getParameters().get(index);
    return parameter.getType().asErasure().getName().equals(owner)
        || (!parameter.getType().isPrimitive()
            && uses.castsToOwner(
                method.getInternalName(), method.getDescriptor(), parameter.getOffset()));
  }

  int number(MethodDescription mutator) {
    return isLambda(mutator) || mutator.isStatic() ? Binding.INDIRECT_LAMBDA : Binding.INDIRECT;
  }

  /** Lists those that were found by what they do, and not by name. */
  void addTo(IndirectMutatorList list) {
    for (MethodDescription method : declared) {
      if (reachesIn(method) && (intoOwner(method) || argumentsOf(method).findAny().isPresent())) {
        String type = method.getDeclaringType().asErasure().getName();
        list.add(type, method.getName(), number(method) == Binding.INDIRECT_LAMBDA);
      }
    }
  }

  private boolean isLambda(MethodDescription method) {
    return uses != null
        && method.isPrivate()
        && uses.isLambda(method.getInternalName(), method.getDescriptor());
  }

  /** An accessor is left to the method that calls it, and a task may run for ever. */
  private boolean reachesIn(MethodDescription method) {
    String name = method.getInternalName();
    return uses != null
        && uses.includes(name, method.getDescriptor())
        && !uses.isTask(name, method.getDescriptor())
        && method.isMethod()
        && !method.isBridge()
        && !name.startsWith("access$")
        && !onlyLooks(name);
  }

  /** A lambda is named for the method that makes it, and a getter may hand out any. */
  private static boolean onlyLooks(String name) {
    String[] parts = name.split("\\$", -1);
    boolean lambda = parts.length > 1 && parts[0].equals("lambda");
    return lambda ? OtherMethods.onlyReads(parts[1]) : OtherMethods.onlyLooks(name);
  }
}
