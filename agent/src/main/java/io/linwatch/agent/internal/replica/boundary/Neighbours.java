package io.linwatch.agent.internal.replica.boundary;

import io.linwatch.agent.internal.replica.code.Body;
import io.linwatch.agent.internal.replica.code.ClassInfo;
import io.linwatch.agent.internal.replica.code.FieldInfo;
import io.linwatch.agent.internal.replica.code.JdkValues;
import io.linwatch.agent.internal.replica.code.UnreadableCode;
import java.lang.reflect.Modifier;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;

/**
 * Looks for other classes of the package that use the watched class's fields directly. It is asked
 * only before a conviction: a class that has done so is loaded by then.
 */
public final class Neighbours {

  private final ClassInfo watched;
  private final Supplier<Class<?>[]> loaded;
  private final List<FieldInfo> open;
  private final Set<Class<?>> cleared;
  private @Nullable String found;

  public Neighbours(ClassInfo watched, Boundary boundary, Supplier<Class<?>[]> loaded) {
    this.watched = watched;
    this.loaded = loaded;
    cleared = new HashSet<>(List.of(watched.type.getNestMembers()));
    open =
        Stream.of(watched.fields)
            .filter(
                field ->
                    !Modifier.isPrivate(field.field().getModifiers())
                        && !boundary.leftOutside.containsKey(field.name()))
            .toList();
  }

  /** Says which code may change the object's state with no call on it, or null if none may. */
  public synchronized @Nullable String reachingIn() {
    for (Class<?> type : open.isEmpty() || found != null ? new Class<?>[0] : loaded.get()) {
      for (FieldInfo field : open) {
        boolean neighbour =
            type.getClassLoader() == field.owner().getClassLoader()
                && type.getPackageName().equals(field.owner().getPackageName());
        if (found == null
            && neighbour
            && !type.isHidden()
            && !type.isArray()
            && !field.owner().isAssignableFrom(type)
            && !cleared.contains(type)) {
          found = use(type, field);
        }
      }
      if (type.getClassLoader() == watched.type.getClassLoader()
          && type.getPackageName().equals(watched.type.getPackageName())) {
        cleared.add(type);
      }
    }
    return found;
  }

  private @Nullable String use(Class<?> type, FieldInfo field) {
    boolean harmlessToRead = field.sort() != 'L' || JdkValues.isClass(field.field().getType());
    try {
      for (Body method : watched.program().info(type).methods()) {
        for (AbstractInsnNode instruction : method.code) {
          if (instruction instanceof FieldInsnNode use
              && use.name.equals(field.name())
              && (use.getOpcode() == Opcodes.PUTFIELD || !harmlessToRead)
              && method.owner.field(use).equals(field)) {
            return "%s uses the field %s directly; make it private"
                .formatted(method.place(use), field);
          }
        }
      }
      return null;
    } catch (UnreadableCode generated) {
      return null;
    }
  }
}
