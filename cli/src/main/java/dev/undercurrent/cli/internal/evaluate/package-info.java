/** The parts of {@code evaluate}: its plan, the scores of a file, and the forms that they are written in. */
@NullMarked
package dev.undercurrent.cli.internal.evaluate;

import org.jspecify.annotations.NullMarked;
