/** The particle loop: select, move, weigh. */
@NullMarked
package dev.undercurrent.filters.internal.filter.particle;

import org.jspecify.annotations.NullMarked;
