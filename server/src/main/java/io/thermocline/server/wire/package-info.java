/** The protocol's bytes: how messages are framed, what the server's look like, and values in binary. */
@NullMarked
package io.thermocline.server.wire;

import org.jspecify.annotations.NullMarked;
