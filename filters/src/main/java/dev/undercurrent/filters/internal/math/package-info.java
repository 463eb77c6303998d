/** Numerical building blocks whose results are the same, bit for bit, on every JVM and CPU. */
@NullMarked
package dev.undercurrent.filters.internal.math;

import org.jspecify.annotations.NullMarked;
