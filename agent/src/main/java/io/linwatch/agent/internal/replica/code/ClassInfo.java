package io.linwatch.agent.internal.replica.code;

import io.linwatch.internal.mapping.ClassDescription;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** A loaded class, with its fields and, once they are asked for, its methods' bytecode. */
public final class ClassInfo {
  public final Class<?> type;
  public final boolean jdk;

  /** Whether it is one of the JDK's whose objects may belong to a replica. */
  public final boolean insideJdk;

  public final boolean lock;

  /** Whether it has no class file, as a lambda's has not. */
  public final boolean hidden;

  /** The instance fields, superclasses' first. */
  public final FieldInfo[] fields;

  /** The sort of an array's elements, or else 0. */
  public final char elementSort;

  /** The class of an array's elements. */
  public final @Nullable Class<?> element;

  /** The class that this was last found to be a subclass of. Races are harmless. */
  private @Nullable Class<?> supertype;

  private final Program program;
  private final @Nullable Object[] zeros;
  private final long arrayBase;
  private final long arrayScale;
  private final Map<String, Optional<Body>> found = new ConcurrentHashMap<>();
  private final Map<FieldInsnNode, FieldInfo> fieldsNamed = new ConcurrentHashMap<>();
  private final Map<String, ClassInfo> resolved = new ConcurrentHashMap<>();
  private final Map<String, Body> bodies = new HashMap<>();
  private @Nullable ClassNode file;
  private volatile @Nullable Boolean overridesEquals;
  private volatile @Nullable Body lambdaTarget;

  ClassInfo(Program program, Class<?> type) {
    this.program = program;
    this.type = type;
    jdk = Jdk.has(type);
    insideJdk = Jdk.inside(type);
    lock = Jdk.isLock(type);
    hidden = type.isHidden();
    element = type.getComponentType();
    Class<?> parent = type.getSuperclass();
    List<FieldInfo> all =
        new ArrayList<>(parent == null ? List.of() : List.of(program.info(parent).fields));
    try {
      for (Field field : type.getDeclaredFields()) {
        if (!Modifier.isStatic(field.getModifiers())) {
          all.add(FieldInfo.of(field, all.size()));
        }
      }
    } catch (LinkageError e) {
      throw new UnreadableCode("the fields of " + type.getName() + " cannot be listed: " + e);
    }
    fields = all.toArray(new FieldInfo[0]);
    zeros = all.stream().map(field -> JdkValues.zero(field.sort())).toArray();
    elementSort = type.isArray() ? FieldInfo.sortOf(type.getComponentType()) : 0;
    arrayBase = type.isArray() ? Memory.arrayBase(type) : 0;
    arrayScale = type.isArray() ? Memory.arrayScale(type) : 0;
  }

  public static String shortName(Class<?> type) {
    return type.getName().substring(type.getName().lastIndexOf('.') + 1);
  }

  public boolean isA(Class<?> other) {
    if (other == type || other == supertype || other == Object.class) {
      return true;
    }
    boolean is = other.isAssignableFrom(type);
    // One of the JDK's extends none of the application's, so this keeps no class loader alive.
    supertype = is ? other : supertype;
    return is;
  }

  public Program program() {
    return program;
  }

  public boolean isArray() {
    return elementSort != 0;
  }

  /** The fields of a new object. */
  public @Nullable Object[] newFields() {
    return zeros.clone();
  }

  /** Whether a slot is no part of the contents. */
  public boolean isBookkeeping(int index) {
    return !isArray() && fields[index].bookkeeping();
  }

  public char sortAt(int index) {
    return isArray() ? elementSort : fields[index].sort();
  }

  /** The field or element that {@code Unsafe} would find at an offset, or -1. */
  public int indexAt(long offset) {
    if (isArray()) {
      return (int) ((offset - arrayBase) / arrayScale);
    }
    for (FieldInfo field : fields) {
      if (field.offset() == offset) {
        return field.index();
      }
    }
    return -1;
  }

  /** Whether its objects are compared by their contents. */
  public boolean overridesEquals() {
    Boolean known = overridesEquals;
    if (known == null) {
      known =
          !type.isHidden()
              && !type.isEnum()
              && method("equals", "(Ljava/lang/Object;)Z").owner.type != Object.class;
      overridesEquals = known;
    }
    return known;
  }

  /** If this is the class of a real lambda, the method that it calls; else null. */
  public @Nullable Body lambdaTarget() {
    if (lambdaTarget == null && LambdaClasses.isLambda(type)) {
      lambdaTarget = LambdaClasses.target(this);
    }
    return lambdaTarget;
  }

  /** The class that this one's code means by a name. It is loaded, but not initialised. */
  public ClassInfo resolve(String internalName) {
    ClassInfo known = resolved.get(internalName);
    if (known != null) {
      return known;
    }
    try {
      known =
          program.info(Class.forName(internalName.replace('/', '.'), false, type.getClassLoader()));
      resolved.put(internalName, known);
      return known;
    } catch (ClassNotFoundException | LinkageError e) {
      throw new UnreadableCode("the class " + internalName.replace('/', '.') + " cannot be loaded");
    }
  }

  /** The same for any type but a primitive. */
  public ClassInfo resolve(Type reference) {
    return resolve(reference.getInternalName());
  }

  /** The field that one of this class's instructions names. */
  public FieldInfo field(FieldInsnNode instruction) {
    return fieldsNamed.computeIfAbsent(instruction, this::findField);
  }

  private FieldInfo findField(FieldInsnNode instruction) {
    for (Class<?> each : ClassDescription.hierarchy(resolve(instruction.owner).type)) {
      for (Field field : each.getDeclaredFields()) {
        if (field.getName().equals(instruction.name)) {
          return Stream.of(program.info(each).fields)
              .filter(known -> known.field().equals(field))
              .findAny()
              .orElseGet(() -> FieldInfo.of(field, -1));
        }
      }
    }
    throw new UnreadableCode(
        "the field " + instruction.owner + "." + instruction.name + " cannot be found");
  }

  /** The method that a call on an object of this class runs. It may be abstract. */
  public Body method(String name, String descriptor) {
    return method(name + descriptor);
  }

  /** The same, given the name and the descriptor in one. */
  public Body method(String signature) {
    Optional<Body> known = found.get(signature);
    if (known == null) {
      known = Optional.ofNullable(search(signature));
      found.put(signature, known);
    }
    if (known.isEmpty()) {
      throw new UnreadableCode(
          "the method " + type.getName() + "." + signature + " cannot be found");
    }
    return known.get();
  }

  private @Nullable Body search(String signature) {
    Body best = null;
    for (Class<?> each = type; each != null && best == null; each = each.getSuperclass()) {
      best = program.info(each).declared(signature);
    }
    if (best != null) {
      return best;
    }
    for (Class<?> each : ClassDescription.hierarchy(type)) {
      Body body = each.isInterface() ? program.info(each).declared(signature) : null;
      if (body != null
          && !body.is(Opcodes.ACC_STATIC | Opcodes.ACC_PRIVATE)
          && (best == null
              || best.owner.type.isAssignableFrom(each)
              || (best.is(Opcodes.ACC_ABSTRACT) && !each.isAssignableFrom(best.owner.type)))) {
        best = body;
      }
    }
    return best != null || !type.isInterface()
        ? best
        : program.info(Object.class).declared(signature);
  }

  private synchronized @Nullable Body declared(String signature) {
    if (type.isArray() || type.isHidden()) {
      return null;
    }
    for (MethodNode method : file().methods) {
      if (signature.startsWith(method.name) && signature.equals(method.name + method.desc)) {
        return bodies.computeIfAbsent(signature, unused -> new Body(this, method));
      }
    }
    return null;
  }

  /** The methods and constructors that the class itself declares. */
  public synchronized List<Body> methods() {
    return file().methods.stream()
        .map(each -> Objects.requireNonNull(declared(each.name + each.desc)))
        .toList();
  }

  private ClassNode file() {
    if (file != null) {
      return file;
    }
    try (InputStream in = type.getResourceAsStream("/" + Type.getInternalName(type) + ".class")) {
      if (in == null) {
        throw new UnreadableCode("the class file of " + type.getName() + " cannot be found");
      }
      ClassNode read = new ClassNode();
      reader(in.readAllBytes())
          .accept(read, ClassReader.SKIP_FRAMES | (jdk ? ClassReader.SKIP_DEBUG : 0));
      file = read;
      return read;
    } catch (IOException | IllegalArgumentException e) {
      throw new UnreadableCode("the class file of " + type.getName() + " cannot be read: " + e);
    }
  }

  /** ASM refuses versions that it has not heard of, although the instructions stay the same. */
  public static ClassReader reader(byte[] classFile) {
    byte version = classFile[7];
    classFile[7] = (byte) Math.min(version, Opcodes.V17);
    try {
      return new ClassReader(classFile);
    } finally {
      classFile[7] = version;
    }
  }
}
