/** The stage that takes saved state into a task. */
@NullMarked
package dev.undercurrent.engine.internal.imports;

import org.jspecify.annotations.NullMarked;
