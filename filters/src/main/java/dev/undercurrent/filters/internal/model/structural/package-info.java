/** The structural model, and the blocks that it is the sum of. */
@NullMarked
package dev.undercurrent.filters.internal.model.structural;

import org.jspecify.annotations.NullMarked;
