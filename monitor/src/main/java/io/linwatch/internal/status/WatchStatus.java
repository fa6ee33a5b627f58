package io.linwatch.internal.status;

import io.linwatch.internal.history.Unchecked;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One watch at one moment.
 *
 * @param name the watch as the user wrote it, without its spec
 * @param spec the spec's name, or {@code none} until a class has matched
 * @param matched whether a class or field has matched, and there is no problem
 * @param problem why the watch was declined or disabled, if it was
 * @param methods each mapped method, with the operation that it stands for
 * @param declined the first classes that it matched and cannot check, each with the reason
 * @param objects the objects being tracked
 * @param checked operations that a verdict covers, violations included
 * @param unchecked the others, with an entry for every reason
 * @param violations violations found
 * @param lastViolationMillis when the last one was found, since the epoch; 0 if never
 * @param suspected conflicts that lack the proof or the promise that would make them violations
 * @param classes the classes that a pattern has chosen, those with most overlap first
 */
public record WatchStatus(
    String name,
    String spec,
    boolean matched,
    @Nullable String problem,
    Map<String, String> methods,
    Map<String, String> declined,
    long objects,
    long checked,
    Map<Unchecked, Long> unchecked,
    long violations,
    long lastViolationMillis,
    long suspected,
    List<ClassStatus> classes) {}
