/** The commands. Only {@link dev.undercurrent.cli.Main} is meant to be called from outside. */
@NullMarked
package dev.undercurrent.cli;

import org.jspecify.annotations.NullMarked;
