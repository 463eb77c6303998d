/** The primitives that filter state is stored in. */
@NullMarked
package dev.undercurrent.filters.internal.state;

import org.jspecify.annotations.NullMarked;
