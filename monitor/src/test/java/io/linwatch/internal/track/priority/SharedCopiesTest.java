package io.linwatch.internal.track.priority;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The sorted row and the heap behind it, against a plain list. */
final class SharedCopiesTest {
  private static final int VALUES = 80;

  private final SharedCopies backlog = new SharedCopies(new RankOrder());
  private final Random random = new Random(1);
  private List<Copy> plain = new ArrayList<>();

  @Test
  void itHoldsAndFindsWhatAListWouldThroughCommitsAndRollBacks() {
    List<Copy> committed = List.of();
    for (int step = 0; step < 600; step++) {
      change(step);
      if (random.nextInt(10) == 0) {
        backlog.commit();
        committed = List.copyOf(plain);
      } else if (random.nextInt(20) == 0) {
        backlog.rollBack();
        plain = new ArrayList<>(committed);
      }
      assertSameAsTheList(random.nextInt(VALUES));
    }
  }

  /** It grows at first, and then shrinks. Copies do not arrive in the order of their times. */
  private void change(int step) {
    if (plain.isEmpty() || random.nextInt(600) > step) {
      long value = random.nextInt(VALUES);
      plain.add(
          new Copy(null, value, value, random.nextInt(100) * 1_000L + step, step, Long.MAX_VALUE));
      backlog.add(plain.get(plain.size() - 1));
    } else {
      backlog.remove(plain.remove(random.nextInt(plain.size())));
    }
  }

  private void assertSameAsTheList(long value) {
    List<Copy> smaller = new ArrayList<>();
    backlog.smaller(value, value, Integer.MAX_VALUE, smaller);

    assertThat(backlog.size()).isEqualTo(plain.size());
    assertThat(times(backlog.stream().toList())).isEqualTo(times(plain));
    assertThat(times(smaller))
        .isEqualTo(times(plain.stream().filter(copy -> copy.key() < value).toList()));
    assertThat(backlog.copies(value).stream().map(Copy::since).toList())
        .isEqualTo(times(plain.stream().filter(copy -> copy.key() == value).toList()));
  }

  private static List<Long> times(List<Copy> copies) {
    return copies.stream().map(Copy::since).sorted().toList();
  }
}
