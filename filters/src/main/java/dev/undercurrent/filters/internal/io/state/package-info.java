/** The primitives that filter state is stored in. */
@NullMarked
package dev.undercurrent.filters.internal.io.state;

import org.jspecify.annotations.NullMarked;
