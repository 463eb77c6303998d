/** The stage that runs the filters, and the timers that act on series which get no ticks. */
@NullMarked
package dev.undercurrent.engine.internal.step;

import org.jspecify.annotations.NullMarked;
