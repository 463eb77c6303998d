/** The stage that turns the ticks of raw series into those of windows and groups. */
@NullMarked
package dev.undercurrent.engine.internal.assemble;

import org.jspecify.annotations.NullMarked;
