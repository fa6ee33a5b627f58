package io.linwatch.system.services;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;

/** Classes that throw while calls overlap: some for a race, and some for each sequential reason. */
@SuppressWarnings({"ReturnValueIgnored", "CheckReturnValue"})
public final class Throwing {
  private static final int CALLS = 12_000;

  private Throwing() {}

  /** Its state is public, so it cannot be its own spec, and no built-in one fits. */
  public static class Table {
    public volatile int[] cells = new int[8];
    public volatile boolean usable = true;

    public int last() {
      int length = cells.length;
      Gate.pass();
      return cells[length - 1];
    }

    public int at(int index) {
      Gate.pass();
      return cells[index];
    }

    public int measure(String text) {
      Gate.pass();
      return text.length();
    }

    public int apply(Supplier<String> function) {
      Gate.pass();
      return function.get().length();
    }

    public int hash(Object key) {
      Gate.pass();
      return key.hashCode();
    }

    public int refuse() {
      Gate.pass();
      if (!usable) {
        throw new IndexOutOfBoundsException("nothing is left");
      }
      return 0;
    }

    public void resize(int length) {
      cells = new int[length];
    }

    public void close() {
      cells = null;
    }
  }

  static final class Racy extends Table {}

  static final class Excused extends Table {}

  static final class Unsure extends Table {}

  /** It throws for an unknown name, and with its state public no replay can show that. */
  public static final class Directory {
    public final Map<String, String> entries = new ConcurrentHashMap<>(Map.of("a", ""));

    public int lengthOf(String name) {
      Gate.pass();
      return entries.get(name).length();
    }
  }

  /** A map by its methods, whose lookup reads the size and the table apart. */
  static final class ShrinkingMap {
    private volatile Object[] table = new Object[8];

    Object get(long key) {
      int size = table.length;
      Gate.pass();
      return table[(int) (key % size)];
    }

    synchronized Object put(long key, Object value) {
      Object[] smaller = Arrays.copyOf(table, key == 0 ? 2 : 8);
      Object old = smaller[(int) key];
      smaller[(int) key] = value;
      table = smaller;
      return old;
    }
  }

  /** It is its own spec, and throws for an unknown name on one thread too. */
  static final class Balances {
    private final Map<String, long[]> balances = new ConcurrentHashMap<>();

    long balanceOf(String name) {
      Gate.pass();
      return balances.get(name)[0];
    }

    void open(String name) {
      balances.put(name, new long[1]);
    }
  }

  private static void often(Runnable call) {
    for (int i = 0; i < CALLS; i++) {
      call.run();
    }
  }

  private static void expect(boolean threw) {
    if (!threw) {
      throw new AssertionError("the call did not throw");
    }
  }

  public static void main(String[] args) {
    Table racy = new Racy();
    racy.last();
    expect(Gate.during(racy::last, () -> racy.resize(2)));
    often(racy::last);

    ShrinkingMap map = new ShrinkingMap();
    map.get(7);
    expect(Gate.during(() -> map.get(7), () -> map.put(0, "a")));
    often(() -> map.get(7));

    excused(new Excused());

    Table unsure = new Unsure();
    unsure.at(0);
    expect(Gate.during(() -> unsure.at(8), unsure::last));
    often(() -> unsure.at(0));

    Directory directory = new Directory();
    directory.lengthOf("a");
    expect(Gate.during(() -> directory.lengthOf("b"), () -> directory.lengthOf("a")));
    directory.entries.put("b", "");
    often(() -> directory.lengthOf("b"));

    Balances balances = new Balances();
    balances.open("a");
    expect(Gate.during(() -> balances.balanceOf("b"), () -> balances.open("c")));
    balances.open("b");
    often(() -> balances.balanceOf("b"));
  }

  @SuppressWarnings("NullAway")
  private static void excused(Table table) {
    table.last();
    expect(Gate.during(() -> table.measure(null), table::last));
    often(() -> table.measure(""));

    AtomicReference<String> text = new AtomicReference<>();
    Supplier<String> function = () -> text.get().substring(1, 1);
    record Key(AtomicReference<String> text) {
      @Override
      public int hashCode() {
        return text.get().length();
      }

      @Override
      public boolean equals(Object other) {
        return other == this;
      }
    }
    Key key = new Key(text);
    expect(Gate.during(() -> table.hash(key), table::last));
    text.set("");
    expect(Gate.during(() -> table.apply(function), table::last));
    text.set("a");
    often(() -> table.apply(function));
    often(() -> table.hash(key));

    table.usable = false;
    expect(Gate.during(table::refuse, table::last));
    table.usable = true;
    often(table::refuse);

    // It throws just the same with no other call.
    expect(Gate.during(() -> table.at(-1), table::last));

    try {
      table.at(-1);
    } catch (ArrayIndexOutOfBoundsException expected) {
      often(() -> table.at(0));
    }

    Table closing = new Excused();
    closing.last();
    expect(Gate.during(closing::last, closing::close));
  }
}
