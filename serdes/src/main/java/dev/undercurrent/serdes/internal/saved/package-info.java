/** Saved state: what a state file holds, its bytes, and the records that carry it into a pipeline. */
@NullMarked
package dev.undercurrent.serdes.internal.saved;

import org.jspecify.annotations.NullMarked;
