/** What a method does, as far as its class file shows. No class is loaded to find out. */
@NullMarked
package io.linwatch.agent.internal.bytecode;

import org.jspecify.annotations.NullMarked;
