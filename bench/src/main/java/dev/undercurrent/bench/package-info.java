/** Benchmarks. Every comparison is a ratio of two figures from the same run. */
@NullMarked
package dev.undercurrent.bench;

import org.jspecify.annotations.NullMarked;
