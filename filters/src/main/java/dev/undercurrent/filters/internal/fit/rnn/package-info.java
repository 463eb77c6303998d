/** Particle EM for the weights of a recurrent network. */
@NullMarked
package dev.undercurrent.filters.internal.fit.rnn;

import org.jspecify.annotations.NullMarked;
