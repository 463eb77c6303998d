/** Writes to the input topic, for {@code send}, {@code reset} and {@code demo}. */
@NullMarked
package dev.undercurrent.cli.internal.send;

import org.jspecify.annotations.NullMarked;
