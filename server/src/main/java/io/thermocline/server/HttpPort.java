package io.thermocline.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.*;
import io.thermocline.server.login.Tls;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The server's HTTP port. It has the server's TLS, if there is any. */
public final class HttpPort implements AutoCloseable {
    /** The JDK's server reads its limits from these, once. Without them it would wait for a request for ever. */
    private static final Map<String, String> LIMITS = Map.of(
            "sun.net.httpserver.maxReqTime",
            "15",
            "jdk.httpserver.maxConnections",
            "1000",
            "sun.net.httpserver.maxReqHeaderSize",
            "65536",
            "sun.net.httpserver.nodelay",
            "true");

    private final HttpServer server;
    private final ExecutorService handlers = Executors.newVirtualThreadPerTaskExecutor();

    HttpPort(InetSocketAddress address, @Nullable Tls tls, BooleanSupplier ready) throws IOException {
        LIMITS.forEach(System.getProperties()::putIfAbsent);
        if (tls == null) {
            server = HttpServer.create(address, 0);
        } else {
            HttpsServer secure = HttpsServer.create(address, 0);
            secure.setHttpsConfigurator(new HttpsConfigurator(tls.context()));
            server = secure;
        }
        server.setExecutor(handlers);
        server.createContext("/health", exchange -> health(exchange, ready.getAsBoolean()));
        server.start();
    }

    public int port() {
        return server.getAddress().getPort();
    }

    private static void health(HttpExchange exchange, boolean ready) throws IOException {
        try (exchange) {
            int status = ready ? HttpURLConnection.HTTP_OK : HttpURLConnection.HTTP_UNAVAILABLE;
            byte[] body = ("{\"ready\":" + ready + "}\n").getBytes(UTF_8);
            exchange.getResponseHeaders().set("Cache-Control", "no-store");
            if (!exchange.getRequestURI().getPath().equals("/health")) {
                exchange.sendResponseHeaders(HttpURLConnection.HTTP_NOT_FOUND, -1);
            } else if (exchange.getRequestMethod().equals("HEAD")) {
                exchange.sendResponseHeaders(status, -1);
            } else if (exchange.getRequestMethod().equals("GET")) {
                exchange.getResponseHeaders().set("Content-Type", "application/json");
                exchange.sendResponseHeaders(status, body.length);
                exchange.getResponseBody().write(body);
            } else {
                exchange.getResponseHeaders().set("Allow", "GET, HEAD");
                exchange.sendResponseHeaders(HttpURLConnection.HTTP_BAD_METHOD, -1);
            }
        }
    }

    @Override
    public void close() {
        server.stop(0);
        handlers.shutdown();
    }
}
