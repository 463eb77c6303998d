/** Ticks and estimates as records. */
@NullMarked
package dev.undercurrent.serdes.internal.record;

import org.jspecify.annotations.NullMarked;
