/** Scoring the incidents that rules would have opened on a whole history, against labelled ones and beside a rolling z-score. */
@NullMarked
package dev.undercurrent.filters.internal.fit.backtest.incidents;

import org.jspecify.annotations.NullMarked;
