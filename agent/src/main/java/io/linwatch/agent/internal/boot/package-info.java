/** What instrumented code and the libraries call. It depends on nothing but the JDK. */
@NullMarked
package io.linwatch.agent.internal.boot;

import org.jspecify.annotations.NullMarked;
