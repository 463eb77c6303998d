/** The exact filter and smoother for linear-Gaussian models. */
@NullMarked
package dev.undercurrent.filters.internal.filter.kalman;

import org.jspecify.annotations.NullMarked;
