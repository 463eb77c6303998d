/** Scoring the forecasts that rules would have made of a whole history, beside those of simple baselines. */
@NullMarked
package dev.undercurrent.filters.internal.fit.backtest;

import org.jspecify.annotations.NullMarked;
