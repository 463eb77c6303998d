/**
 * State-space models, which say how a hidden state moves and how it is observed. This package has the contracts that filters rely
 * on. Those below it have the models (built in, structural, written as equations, or a user's class), their parts, their parameters
 * and priors, and the catalog that reads their settings. No model knows a filter.
 */
@NullMarked
package dev.undercurrent.filters.internal.model;

import org.jspecify.annotations.NullMarked;
