package io.linwatch.agent.internal.discovery;

import io.linwatch.agent.internal.replica.code.ClassInfo;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.AnnotationVisitor;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * What one class file says of whether its objects are meant to be shared. It comes from one pass
 * with no other class at hand, so it goes by the names of the types and methods that the code uses.
 */
public final class ClassFacts extends ClassVisitor {
  private static final Set<String> SINGLETON_ANNOTATIONS =
      Set.of(
          "Service",
          "Component",
          "Repository",
          "Controller",
          "RestController",
          "Configuration",
          "ControllerAdvice",
          "RestControllerAdvice",
          "Singleton",
          "ApplicationScoped",
          "Named",
          "Path",
          "WebServlet",
          "WebFilter",
          "Sharable",
          "ManagedObject",
          "Aspect");
  private static final Set<String> FACTORY_ANNOTATIONS = Set.of("Bean", "Provides", "Produces");
  private static final List<String> GUARD_TYPES =
      List.of(
          "Atomic",
          "Lock",
          "Concurrent",
          "Blocking",
          "CopyOnWrite",
          "Semaphore",
          "VarHandle",
          "Unsafe",
          "Adder",
          "Hashtable",
          "java/util/Vector",
          "Cache");
  private static final List<String> NO_CONTAINERS =
      List.of(
          "java/util/function/",
          "java/util/regex/",
          "java/util/logging/",
          "java/util/Optional",
          "java/util/Objects",
          "java/util/UUID",
          "java/util/Locale",
          "java/util/stream/");
  private static final List<String> READING =
      List.of(
          "get",
          "is",
          "contains",
          "size",
          "length",
          "peek",
          "has",
          "to",
          "stream",
          "iterator",
          "next",
          "equals",
          "values",
          "keySet",
          "entrySet",
          "forEach",
          "sum",
          "lock",
          "unlock",
          "readLock",
          "first",
          "last",
          "indexOf",
          "apply");

  /** Whether it has a lock, an atomic, a volatile field or a concurrent collection. */
  boolean guarded;

  /** Whether a framework makes one for the whole application. */
  boolean singleton;

  /**
   * The classes of which it makes an object once: in its initialiser, as a bean, or as part of one.
   */
  final Set<String> makesOnce = new HashSet<>();

  private boolean hasFields;
  private boolean hasContainer;
  private boolean annotated;
  private boolean assignsField;
  private String name = "";
  private final Set<String> finalFields = new HashSet<>();
  private final Set<String> fieldTypes = new HashSet<>();
  private final Set<String> helpers = new HashSet<>();

  /** By name and descriptor. */
  private final Map<String, Code> methods = new HashMap<>();

  public ClassFacts(byte[] classFile) {
    super(Opcodes.ASM9);
    ClassInfo.reader(classFile).accept(this, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
    helpers.retainAll(fieldTypes);
    for (Code code : methods.values()) {
      code.writes |= !Collections.disjoint(code.changed, helpers);
    }
    for (boolean more = true; more; ) {
      more = false;
      for (Code code : methods.values()) {
        more |= code.takeFromCallees();
      }
    }
  }

  /** Whether a method, other than a constructor, may change what a field holds. */
  boolean mutable() {
    return assignsField
        || ((hasContainer || !helpers.isEmpty())
            && methods.values().stream().anyMatch(code -> code.writes));
  }

  /**
   * Whether a method changes the state in several steps with no one lock around them, as a race
   * needs.
   */
  boolean compound() {
    return methods.values().stream()
        .anyMatch(code -> code.entry && code.writes && code.steps(new HashSet<>()) > 1);
  }

  /**
   * The methods that others may call and that use the object's state, each with whether it may
   * change it.
   */
  Map<String, Boolean> entries() {
    Map<String, Boolean> entries = new HashMap<>();
    methods.forEach(
        (method, code) -> {
          if (code.entry && (code.writes || code.reads)) {
            entries.put(method, code.writes);
          }
        });
    return entries;
  }

  @Override
  public void visit(
      int version,
      int access,
      String name,
      @Nullable String signature,
      @Nullable String parent,
      String[] interfaces) {
    this.name = name;
    singleton = parent != null && parent.endsWith("Servlet");
  }

  @Override
  public @Nullable AnnotationVisitor visitAnnotation(String descriptor, boolean visible) {
    annotated |= visible && !descriptor.startsWith("Lscala/") && !descriptor.startsWith("Lkotlin/");
    singleton |= SINGLETON_ANNOTATIONS.contains(simpleName(descriptor));
    return null;
  }

  @Override
  public @Nullable FieldVisitor visitField(
      int access,
      String field,
      String descriptor,
      @Nullable String signature,
      @Nullable Object value) {
    String type =
        descriptor.startsWith("L") ? descriptor.substring(1, descriptor.length() - 1) : descriptor;
    if ((access & Opcodes.ACC_STATIC) != 0) {
      singleton |= type.equals(name) && field.equalsIgnoreCase("instance");
    } else if ((access & Opcodes.ACC_SYNTHETIC) == 0) {
      hasFields = true;
      hasContainer |= descriptor.startsWith("[") || isContainer(type);
      guarded |= (access & Opcodes.ACC_VOLATILE) != 0 || isGuard(type);
      fieldTypes.add(type);
      if ((access & Opcodes.ACC_FINAL) != 0) {
        finalFields.add(field);
      }
    }
    return null;
  }

  @Override
  public @Nullable MethodVisitor visitMethod(
      int access,
      String method,
      String descriptor,
      @Nullable String signature,
      String @Nullable [] exceptions) {
    boolean isStatic = (access & Opcodes.ACC_STATIC) != 0;
    boolean constructs = method.equals("<init>");
    boolean once =
        method.equals("<clinit>")
            || (isStatic && method.equals("main"))
            || (constructs && singleton);
    if (!hasFields && !once && !annotated) {
      return null;
    }
    Code code = new Code(method, descriptor, once);
    if (hasFields && !method.startsWith("<")) {
      methods.put(method + descriptor, code);
      code.entry =
          (access & (Opcodes.ACC_STATIC | Opcodes.ACC_PRIVATE | Opcodes.ACC_SYNTHETIC)) == 0
              && !method.equals("toString")
              && !method.equals("hashCode")
              && !method.equals("equals");
      code.locked = (access & Opcodes.ACC_SYNCHRONIZED) != 0;
      code.steps = code.locked ? 1 : 0;
      guarded |= !isStatic && code.locked;
    }
    return code;
  }

  private static String simpleName(String descriptor) {
    return descriptor.substring(
        Math.max(descriptor.lastIndexOf('/'), descriptor.lastIndexOf('$')) + 1,
        descriptor.length() - 1);
  }

  private static boolean isGuard(String type) {
    for (String word : GUARD_TYPES) {
      if (type.contains(word)) {
        return true;
      }
    }
    return false;
  }

  private static boolean isContainer(String type) {
    return type.startsWith("java/util/")
        ? !startsWithAny(type, NO_CONTAINERS)
        : type.startsWith("scala/collection/")
            || type.equals("java/lang/StringBuilder")
            || isGuard(type);
  }

  private static boolean startsWithAny(String text, List<String> starts) {
    for (String start : starts) {
      if (text.startsWith(start)) {
        return true;
      }
    }
    return false;
  }

  /** What one method does. */
  private final class Code extends MethodVisitor {
    private final String descriptor;
    private final boolean constructs;
    private final Set<String> callees = new HashSet<>(0);

    /** The types of the objects that it may change by a call. */
    private final Set<String> changed = new HashSet<>(0);

    private final boolean initialises;

    /** The class whose constructor the last instruction called, if it called one. */
    private @Nullable String justMade;

    private boolean once;
    private boolean entry;
    private boolean reads;
    private boolean writes;

    /** Whether it has read a field that holds a container, or any other of its own. */
    private boolean gotContainer;

    private boolean gotField;

    /**
     * Its uses of the state outside any lock and its locked stretches, in the order of the code.
     */
    private int steps;

    private boolean locked;
    private final List<String> calledUnlocked = new ArrayList<>(0);

    Code(String method, String descriptor, boolean once) {
      super(Opcodes.ASM9);
      initialises = method.startsWith("<");
      this.descriptor = descriptor;
      constructs = method.equals("<init>");
      this.once = once;
    }

    /** The {@link #steps} with those of its callees; any number above 2 may be too low. */
    int steps(Set<Code> callers) {
      int all = steps;
      if (callers.size() < 4 && callers.add(this)) {
        for (String method : calledUnlocked) {
          Code callee = all < 2 ? methods.get(method) : null;
          all += callee == null ? 0 : callee.steps(callers);
        }
        callers.remove(this);
      }
      return all;
    }

    private void step(boolean usesState) {
      steps += usesState && !locked ? 1 : 0;
    }

    private void lock(boolean takes, boolean releases) {
      step(takes);
      locked = takes || (locked && !releases);
    }

    /** Says whether that changed anything. */
    boolean takeFromCallees() {
      boolean more = false;
      for (String method : callees) {
        Code callee = methods.get(method);
        if (callee != null) {
          more |= (callee.writes && !writes) || (callee.reads && !reads);
          writes |= callee.writes;
          reads |= callee.reads;
        }
      }
      return more;
    }

    @Override
    public @Nullable AnnotationVisitor visitAnnotation(String annotation, boolean visible) {
      if (FACTORY_ANNOTATIONS.contains(simpleName(annotation))) {
        once = true;
        makesOnce.add(Type.getReturnType(descriptor).getClassName());
      }
      return null;
    }

    @Override
    public void visitTypeInsn(int opcode, String type) {
      if (opcode == Opcodes.NEW && once && !initialises) {
        makesOnce.add(type.replace('/', '.'));
      }
      if (opcode == Opcodes.NEW && constructs) {
        helpers.add(type);
        guarded |= isGuard(type);
      }
    }

    @Override
    public void visitFieldInsn(int opcode, String owner, String field, String type) {
      if (once && justMade != null && (opcode == Opcodes.PUTFIELD || opcode == Opcodes.PUTSTATIC)) {
        makesOnce.add(justMade.replace('/', '.'));
      }
      justMade = null;
      step(owner.equals(name) && opcode >= Opcodes.GETFIELD && !finalFields.contains(field));
      if (owner.equals(name) && opcode == Opcodes.PUTFIELD && !constructs) {
        assignsField = true;
        writes = true;
      } else if (owner.equals(name) && opcode == Opcodes.GETFIELD) {
        gotField = true;
        gotContainer |= type.startsWith("[") || isContainer(type.substring(1));
        reads |= gotContainer || !finalFields.contains(field);
      }
    }

    @Override
    public void visitInsn(int opcode) {
      guarded |= opcode == Opcodes.MONITORENTER;
      lock(opcode == Opcodes.MONITORENTER, opcode == Opcodes.MONITOREXIT);
      step(gotContainer && opcode >= Opcodes.IALOAD && opcode <= Opcodes.SALOAD);
      boolean stores = gotContainer && opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE;
      step(stores);
      writes |= stores;
    }

    @Override
    public void visitMethodInsn(
        int opcode, String owner, String method, String called, boolean isInterface) {
      justMade = method.equals("<init>") ? owner : null;
      if (owner.equals(name)) {
        callees.add(method + called);
        if (!locked) {
          calledUnlocked.add(method + called);
        }
        // Scala reads even its own fields through methods.
        gotContainer |= called.startsWith("()L") && isContainer(called.substring(3));
        return;
      }
      lock(method.equals("lock"), method.equals("unlock"));
      // A failed compare-and-set is tried again, so it is one step with the read before it.
      step(
          gotContainer
              && isContainer(owner)
              && !owner.contains("Lock")
              && !method.startsWith("compareAnd"));
      guarded |=
          method.equals("lock")
              || method.startsWith("synchronized")
              || method.startsWith("compareAndS")
              || (constructs && isGuard(owner));
      if (opcode != Opcodes.INVOKESTATIC
          && !method.startsWith("<")
          && (method.startsWith("getAnd") || !startsWithAny(method, READING))) {
        boolean onField =
            owner.endsWith("Updater") || owner.endsWith("VarHandle") || owner.endsWith("Unsafe");
        assignsField |= onField && !constructs;
        writes |=
            onField || (gotContainer && !owner.startsWith("java/lang/") && isContainer(owner));
        if (gotField) {
          changed.add(owner);
        }
      }
    }

    @Override
    public void visitInvokeDynamicInsn(
        String method, String made, Handle bootstrap, Object... arguments) {
      for (Object argument : arguments) {
        if (argument instanceof Handle body && body.getOwner().equals(name)) {
          callees.add(body.getName() + body.getDesc());
        }
      }
    }
  }
}
