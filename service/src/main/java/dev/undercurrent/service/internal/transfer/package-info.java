/** Takes a pipeline's state out of its changelog, and gives a pipeline saved state. */
@NullMarked
package dev.undercurrent.service.internal.transfer;

import org.jspecify.annotations.NullMarked;
