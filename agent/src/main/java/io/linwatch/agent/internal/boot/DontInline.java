package io.linwatch.agent.internal.boot;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Keeps the JIT compiler from copying a method into its callers. The build renames it to the JDK's
 * own annotation, which HotSpot heeds in {@code java.base}, where the hooks are defined.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
@interface DontInline {}
