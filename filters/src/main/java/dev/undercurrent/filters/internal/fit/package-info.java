/**
 * Estimation from a whole history of ticks: a model's parameters by maximum likelihood or under a prior, the choice of its interval
 * and seasons, and the training of networks. It runs series and their filters, and no other group depends on it.
 */
@NullMarked
package dev.undercurrent.filters.internal.fit;

import org.jspecify.annotations.NullMarked;
