/**
 * The server for PostgreSQL's clients, which speaks version 3.0 of that protocol.
 *
 * <p>{@link io.thermocline.server.Server} accepts sockets and watches over them. Each {@code Connection} has a thread of
 * its own, which blocks on its socket, its locks and the disk alike: a request costs one read and one write, and a
 * client that stops reading stops only its own statement. The thread goes through {@code login}, and then answers
 * messages in {@code query}. {@code wire} knows the bytes.
 *
 * <p>Other threads never touch a connection's buffers or its transaction. They cancel its statement, or give it a reason
 * to end and shut its socket, and its own thread does the rest.
 */
@NullMarked
package io.thermocline.server;

import org.jspecify.annotations.NullMarked;
