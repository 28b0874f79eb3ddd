/** From an open socket to a known user: TLS, the startup packet, SCRAM, and the brake on guessing. */
@NullMarked
package io.thermocline.server.login;

import org.jspecify.annotations.NullMarked;
