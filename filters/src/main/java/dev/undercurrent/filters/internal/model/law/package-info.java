/** The probability laws of equations and priors: their samplers, densities and distribution functions. */
@NullMarked
package dev.undercurrent.filters.internal.model.law;

import org.jspecify.annotations.NullMarked;
