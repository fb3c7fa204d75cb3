package dev.phaselock.cli.dashboard;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.phaselock.bridge.internal.BuildVersion;
import dev.phaselock.cli.plots.Page;
import io.javalin.Javalin;
import io.javalin.compression.CompressionStrategy;
import io.javalin.config.JavalinConfig;
import io.javalin.http.Context;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.jspecify.annotations.Nullable;

/**
 * Serves the page, and the lab's present state to each page that asks. Nothing is pushed or queued,
 * so a slow or closed browser costs at most the one answer that is on its way.
 */
final class DashboardServer implements AutoCloseable {
  private static final int MAX_THREADS = 24;
  private static final String BEARER = "Bearer ";
  private static final String HEALTH = "/health";

  private final Access access;
  private final Lab lab;
  private final Supplier<List<Measurement>> measurements;
  private final Page page;
  private final Javalin javalin;

  DashboardServer(Access access, int port, Lab lab) {
    this(access, port, lab, List::of);
  }

  DashboardServer(Access access, int port, Lab lab, Supplier<List<Measurement>> measurements) {
    this.measurements = measurements;
    this.access = access;
    this.lab = lab;
    JsonNode data = JsonNodeFactory.instance.objectNode().put("version", BuildVersion.number());
    page = Page.of("Phaselock", "dashboard/dashboard.js", data, true);
    javalin = Javalin.create(this::configure).start(access.address().getHostAddress(), port);
  }

  int port() {
    return javalin.port();
  }

  @Override
  public void close() {
    javalin.stop();
  }

  private void configure(JavalinConfig config) {
    config.startup.showJavalinBanner = false;
    config.startup.showOldJavalinVersionWarning = false;
    config.startup.startupWatcherEnabled = false;
    config.http.compressionStrategy = CompressionStrategy.NONE;
    QueuedThreadPool threads = new QueuedThreadPool(MAX_THREADS, 2);
    threads.setName("dashboard-http");
    config.jetty.threadPool = threads;
    config.routes.before(this::guard);
    config.routes.get("/", this::servePage);
    config.routes.get(HEALTH, context -> context.result("ok\n"));
    config.routes.get("/metrics", this::serveMetrics);
    config.routes.get("/api/overview", context -> send(context, lab.overview()));
    config.routes.get(
        "/api/subject",
        context ->
            send(
                context,
                lab.subject(name(context), Optional.ofNullable(context.queryParam("recording")))));
    config.routes.get("/api/group", context -> send(context, lab.group(name(context))));
  }

  private void guard(Context context) {
    context
        .header("Content-Security-Policy", page.policy() + "; frame-ancestors 'none'")
        .header("X-Content-Type-Options", "nosniff")
        .header("Cross-Origin-Resource-Policy", "same-origin")
        .header("Referrer-Policy", "no-referrer")
        .header("Cache-Control", "no-store");
    // A container's probe has no token, and learns only that the server runs.
    String token = context.path().equals(HEALTH) ? access.token() : token(context);
    access
        .refusal(context.header("Host"), context.header("Origin"), token)
        .ifPresent(
            refusal ->
                context
                    .status(refusal.status())
                    .result(refusal.reason() + "\n")
                    .skipRemainingHandlers());
  }

  private @Nullable String token(Context context) {
    String header = context.header("Authorization");
    if (header != null && header.startsWith(BEARER)) {
      return header.substring(BEARER.length());
    }
    String typed = context.queryParam("token");
    return typed != null ? typed : context.cookie(cookieName(context));
  }

  /** A browser shares cookies among all ports of a host. */
  private static String cookieName(Context context) {
    return "phaselock-" + context.req().getLocalPort();
  }

  private void servePage(Context context) {
    if (!access.token().isEmpty()) {
      context.header(
          "Set-Cookie",
          cookieName(context) + "=" + access.token() + "; Path=/; HttpOnly; SameSite=Strict");
    }
    context
        .contentType("text/html; charset=utf-8")
        .result(page.html().getBytes(StandardCharsets.UTF_8));
  }

  private void serveMetrics(Context context) {
    String text = MetricsText.of(measurements.get(), lab.activeAlerts());
    context.contentType(MetricsText.CONTENT_TYPE).result(text.getBytes(StandardCharsets.UTF_8));
  }

  private static String name(Context context) {
    return Objects.requireNonNullElse(context.queryParam("name"), "");
  }

  private static void send(Context context, JsonNode json) {
    context
        .contentType("application/json")
        .result(json.toString().getBytes(StandardCharsets.UTF_8));
  }
}
