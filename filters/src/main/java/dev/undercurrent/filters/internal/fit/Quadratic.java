package dev.undercurrent.filters.internal.fit;

import org.hipparchus.linear.RealMatrix;

/**
 * A function's shape about a point.
 *
 * @param evidence how many sets of finite differences it is worth, which divides the variance of its noise
 */
@SuppressWarnings("ArrayRecordComponent") // It is never changed or compared.
record Quadratic(double[] slope, RealMatrix negativeHessian, double evidence) {}
