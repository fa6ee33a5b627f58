package io.linwatch.internal.engine;

import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.mapping.Caches;
import io.linwatch.internal.mapping.Libraries;
import io.linwatch.internal.mapping.Mapping.Result;
import io.linwatch.internal.mapping.Plan;
import io.linwatch.internal.mapping.Traits;
import io.linwatch.internal.record.Target;
import io.linwatch.internal.record.Targets;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.Family;
import io.linwatch.internal.values.Identity;
import io.linwatch.internal.values.Immutables;
import io.linwatch.internal.values.Keys;
import io.linwatch.internal.values.Token;
import io.linwatch.internal.verify.Ruling;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Asks whether a conflict could be the monitor's own misreading, and so not a violation.
 *
 * <p>Some assumptions cannot be checked as calls are made: that a view was only read, that a new
 * object is empty, that a queue returns the very objects it was given. While the history fits they
 * do no harm. When it stops fitting in a way that a wrong assumption explains, the call is counted
 * as unchecked, and the log says which setting would settle the matter.
 */
final class AssumptionFilter {
  private static final Set<Long> SENTINELS =
      Set.of(
          0L,
          -1L,
          (long) Integer.MIN_VALUE,
          (long) Integer.MAX_VALUE,
          Long.MIN_VALUE,
          Long.MAX_VALUE);

  /**
   * So many results that only an empty start explains, and the start is no longer a presumption.
   */
  private static final int PROOFS_OF_START = 16;

  /**
   * Why a conflict is not reported.
   *
   * @param reason how the call is counted
   * @param advice what to tell the user
   * @param restart whether the whole state is in doubt, and not only what the conflict touched
   */
  record Doubt(Unchecked reason, String advice, boolean restart) {}

  private final Target target;
  private final Targets targets;
  private final Plan plan;
  private long faultMark;
  private long viewMark;
  private int proofsWanted;

  /** Whether the object may hold nulls that no call was seen to store. */
  private boolean unseenNulls;

  private boolean mayHaveMetNull;

  AssumptionFilter(Target target, Targets targets) {
    this.target = target;
    this.targets = targets;
    plan = target.binding.plan;
    faultMark = target.faultsAtStart;
    proofsWanted = target.traits.presumed() ? PROOFS_OF_START : 0;
    starting(target.traits.start());
  }

  /** Called before the state is learnt afresh, after which older doubts no longer apply. */
  void reset() {
    faultMark = targets.faults();
    viewMark = target.views.mark();
    proofsWanted = 0;
  }

  void starting(Start start) {
    unseenNulls |= !start.known() && Libraries.holdsNull(plan.subject());
  }

  /** Whether it must be shown each call that responds. */
  boolean attentive() {
    return proofsWanted > 0 || unseenNulls;
  }

  void responding(Operation call) {
    mayHaveMetNull |= unseenNulls && tellsNullFromNothing(call);
  }

  boolean presumingStart() {
    return proofsWanted > 0;
  }

  /** Notes a removal that fitted. A FIFO queue would have given up what it began with first. */
  void fitted(Operation removal) {
    boolean fifo = target.traits.spec().name().equals("queue");
    if (removal.status() == Status.OK && (fifo || removal.result() == null)) {
      proofsWanted--;
    }
  }

  @Nullable Doubt about(Ruling ruling, @Nullable Keys keys) {
    if (targets.faults() != faultMark) {
      return new Doubt(
          Unchecked.ERROR, "a call may have been missed when the recorder failed", true);
    }
    if (targets.isMock(target.get())) {
      return new Doubt(Unchecked.UNMODELLED, "it keeps its contents in a mock", false);
    }
    if (target.views.since(viewMark)) {
      return new Doubt(
          Unchecked.ESCAPED_VIEW,
          "it has held null, or has a view, iterator, future or task whose changes cannot be seen; if"
              + " those only read, set read-only-views: true",
          viewMark != target.views.mark());
    }
    if (mayHaveMetNull) {
      return new Doubt(Unchecked.ESCAPED_VIEW, "it may hold null, which looks like nothing", false);
    }
    if ((keys != null && (keys.unreliable() || entryMayHaveVanished(ruling, keys)))
        || keysMisfiled(ruling)) {
      return new Doubt(
          Unchecked.UNMODELLED,
          "its keys can change, or have equals without hashCode, so two may have been mistaken",
          false);
    }
    if (target.traits.spec().name().equals("sorted-map") && target.traits.comparator() != null) {
      return new Doubt(
          Unchecked.UNMODELLED, "it has a comparator; watch it as a map instead", false);
    }
    if (Caches.mayNotHaveKeptLoad(plan, target.traits.spec(), ruling.evidence())) {
      return new Doubt(
          Unchecked.UNMODELLED,
          "a load overlapped another change, and the cache need not have kept its value",
          false);
    }
    if (Caches.mayHaveExpiredMeanwhile(plan, target.traits.spec(), ruling.evidence())) {
      return new Doubt(
          Unchecked.UNMODELLED,
          "an entry may have expired for one call and not for another that it overlapped",
          false);
    }
    if (plan.family() == Family.CLAIMS) {
      return aboutClaim(ruling);
    }
    if (plan.family() == Family.COUNTER && plan.guessed() && maySumCells(ruling.evidence())) {
      return new Doubt(
          Unchecked.UNMODELLED,
          "a read overlapped several additions, and may have summed only some",
          false);
    }
    return plan.library() || !plan.family().isContainer() ? null : aboutResult(ruling);
  }

  private @Nullable Doubt aboutClaim(Ruling ruling) {
    if (ruling.decision() == Ruling.Decision.REFUTED) {
      return new Doubt(Unchecked.UNMODELLED, "a caller freed what it did not hold", false);
    }
    boolean handles = plan.mappings().values().stream().anyMatch(m -> m.result() == Result.HANDLE);
    if (handles && !target.binding.anyFreed) {
      return new Doubt(Unchecked.UNMODELLED, "no permit has been seen to come back", false);
    }
    if (!(ruling.accused().result() instanceof Identity lent)) {
      return null;
    }
    Object object = lent.referent();
    if (object == null) {
      return new Doubt(
          Unchecked.UNMODELLED, "the object is gone, and may have been taken for another", false);
    }
    boolean madeAgain =
        Immutables.plain(object)
            && ruling.evidence().operations().stream()
                .anyMatch(call -> call.name().equals("destroy") && lent.equals(call.argument()));
    return madeAgain
        ? new Doubt(
            Unchecked.UNMODELLED, "a constant that was destroyed may rightly be made again", false)
        : null;
  }

  /**
   * A counter that is a sum of cells, as an adder is, may show an addition without an earlier one.
   */
  private static boolean maySumCells(History history) {
    List<Operation> additions =
        history.operations().stream().filter(call -> call.name().equals("add")).toList();
    return history.operations().stream()
        .filter(call -> call.name().equals("read"))
        .anyMatch(
            read ->
                additions.stream()
                        .filter(
                            add ->
                                add.invokedAt() < read.respondedAt()
                                    && read.invokedAt() < add.respondedAt())
                        .map(Operation::argument)
                        .distinct()
                        .count()
                    > 1);
  }

  /** Whether a stored null would make the call differ, which most of a map's operations do not. */
  private boolean tellsNullFromNothing(Operation call) {
    if (plan.family().isCollection() || call.name().equals("replace")) {
      return call.status() == Status.OK
          && call.result() == null
          && !(plan.spec() instanceof BuiltIn<?> builtIn && builtIn.typeOf(call).inserts());
    }
    Object expected = call.argument() instanceof List<?> pair ? pair.get(0) : call.argument();
    return call.name().endsWith("-if") && expected == null;
  }

  private @Nullable Doubt aboutResult(Ruling ruling) {
    Operation culprit = ruling.accused();
    Object result = observed(culprit);
    if (result == null || (plan.family() == Family.SET && !presumingStart())) {
      return null;
    }
    if (plan.family() != Family.SET && offered(result, ruling)) {
      return null;
    }
    if (result instanceof Number number
        && SENTINELS.contains(number.longValue())
        && plan.mappings().values().stream()
            .anyMatch(
                m -> m.result() == Result.PRIMITIVE && m.operation().equals(culprit.name()))) {
      return new Doubt(
          Unchecked.UNMODELLED,
          "it returned %s, which may mean empty; if so, map the method with empty: %s"
              .formatted(result, result),
          false);
    }
    if (presumingStart() && !(plan.family() == Family.SET && added(ruling))) {
      return new Doubt(
          Unchecked.UNKNOWN_STATE,
          "it returned something that its constructor may have put in; give the class a size()",
          true);
    }
    if (result instanceof Identity object && mayBeCopy(object.referent())) {
      return new Doubt(
          Unchecked.UNMODELLED,
          "it returned an object that it was never given; if it copies them, set values: equals",
          false);
    }
    return null;
  }

  /** The value that a call found in the object. */
  private @Nullable Object observed(Operation culprit) {
    Object result = culprit.status() == Status.OK ? culprit.result() : null;
    if (result instanceof List<?> pair && pair.size() == 2) {
      return pair.get(target.traits.order() == Traits.Order.NONE ? 0 : 1);
    }
    return result instanceof Boolean && plan.family().isCollection() && culprit.argument() != null
        ? null
        : result;
  }

  /** Whether some other call was given the value, or had it too: no copy is returned twice. */
  private static boolean offered(Object value, Ruling ruling) {
    return ruling.evidence().operations().stream()
        .filter(call -> call.invokedAt() != ruling.accused().invokedAt())
        .flatMap(call -> Stream.of(call.argument(), call.result()))
        .anyMatch(
            seen -> value.equals(seen) || (seen instanceof List<?> all && all.contains(value)));
  }

  /** Whether a set has shown that it began without the element. */
  private static boolean added(Ruling ruling) {
    return ruling.evidence().operations().stream()
        .anyMatch(
            call ->
                call.name().equals("add")
                    && call.respondedAt() < ruling.accused().respondedAt()
                    && !Boolean.FALSE.equals(call.result()));
  }

  /** A copy is soon garbage, so one that is gone may have been a copy too. */
  private static boolean mayBeCopy(@Nullable Object result) {
    return result == null
        || result.getClass().isArray()
        || overrides(result, "equals", Object.class);
  }

  private boolean entryMayHaveVanished(Ruling ruling, Keys keys) {
    return keyOf(ruling) instanceof Token token && keys.mayHaveVanished(token);
  }

  private static @Nullable Object keyOf(Ruling ruling) {
    Operation culprit = ruling.accused();
    return culprit.key() != null ? culprit.key() : culprit.argument();
  }

  private static boolean keysMisfiled(Ruling ruling) {
    Object referent = keyOf(ruling) instanceof Token token ? token.referent() : null;
    return referent != null
        && overrides(referent, "equals", Object.class)
        && !overrides(referent, "hashCode");
  }

  private static boolean overrides(Object object, String method, Class<?>... parameters) {
    try {
      return object.getClass().getMethod(method, parameters).getDeclaringClass() != Object.class;
    } catch (NoSuchMethodException | LinkageError e) {
      return true;
    }
  }
}
