/** The third stage: the ticks and resets of a series that come through several partitions are put in order. */
@NullMarked
package dev.undercurrent.engine.internal.order;

import org.jspecify.annotations.NullMarked;
