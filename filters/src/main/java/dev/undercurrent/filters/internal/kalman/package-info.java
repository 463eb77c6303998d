/** The exact filter and smoother for linear-Gaussian models. */
@NullMarked
package dev.undercurrent.filters.internal.kalman;

import org.jspecify.annotations.NullMarked;
