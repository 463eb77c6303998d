/**
 * Numerical building blocks: loops over columns, matrices, normal distributions, random numbers, quadrature and automatic
 * differentiation. Their results are the same, bit for bit, on every JVM and CPU. They depend on no other group.
 */
@NullMarked
package dev.undercurrent.filters.internal.math;

import org.jspecify.annotations.NullMarked;
