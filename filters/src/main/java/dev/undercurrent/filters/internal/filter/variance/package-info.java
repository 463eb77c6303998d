/** Single-run estimators of a particle filter's Monte Carlo error. */
@NullMarked
package dev.undercurrent.filters.internal.filter.variance;

import org.jspecify.annotations.NullMarked;
