/** What consumers of estimates need: a serde, and JSON Schemas of both records among this package's resources. */
@NullMarked
package dev.undercurrent.serdes;

import org.jspecify.annotations.NullMarked;
