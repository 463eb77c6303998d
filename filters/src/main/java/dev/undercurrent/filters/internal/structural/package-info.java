/** The structural model, and the blocks that it is the sum of. */
@NullMarked
package dev.undercurrent.filters.internal.structural;

import org.jspecify.annotations.NullMarked;
