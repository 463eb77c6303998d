/** Forecasts on request: finding a series among the instances, and answering from a copy of it. */
@NullMarked
package dev.undercurrent.service.internal.forecast;

import org.jspecify.annotations.NullMarked;
