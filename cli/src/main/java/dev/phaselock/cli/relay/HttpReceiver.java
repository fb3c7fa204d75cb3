package dev.phaselock.cli.relay;

import dev.phaselock.bridge.SettingsException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/** Posts each message to a URL, in order and from a thread of its own, with a few retries. */
final class HttpReceiver implements Receiver {
  private static final int MOST_WAITING = 1000;
  private static final Duration TIMEOUT = Duration.ofSeconds(2);

  /** The pause before each attempt. */
  private static final List<Long> PAUSES_MS = List.of(0L, 100L, 400L, 1000L);

  /** A choice that arrives later than this would surprise whoever made it. */
  private static final Duration LONGEST_WAIT = Duration.ofSeconds(10);

  private static final int NO_ANSWER = 0;

  private record Waiting(Message message, long sinceNs) {
    boolean isStale() {
      return message.isLate() || System.nanoTime() - sinceNs > LONGEST_WAIT.toNanos();
    }
  }

  private final URI uri;
  private final Consumer<String> say;
  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final BlockingQueue<Waiting> queue = new ArrayBlockingQueue<>(MOST_WAITING);
  private final AtomicLong undelivered = new AtomicLong();
  private final Thread poster = new Thread(this::postAll, "relay-post");

  /** What went wrong last, so that an outage is told once. */
  private String trouble = "";

  HttpReceiver(URI uri, Consumer<String> say) {
    this.say = say;
    this.uri = uri;
    poster.setDaemon(true);
    poster.start();
  }

  /** The path and the query are left out, since they often hold a token. */
  @Override
  public String address() {
    return uri.getScheme() + "://" + uri.getRawAuthority();
  }

  @Override
  public void send(Message message) {
    undelivered.incrementAndGet();
    while (!queue.offer(new Waiting(message, System.nanoTime()))) {
      queue.poll();
    }
  }

  @Override
  public void close() {
    poster.interrupt();
    if (undelivered.get() > 0) {
      say.accept("warning: " + address() + " has not taken " + undelivered + " of the messages");
    }
  }

  static URI parse(String url) {
    try {
      URI uri = HttpRequest.newBuilder(URI.create(url)).build().uri();
      if (uri.getUserInfo() == null && uri.getPort() <= 0xFFFF) {
        return uri;
      }
    } catch (IllegalArgumentException e) {
      // Its message would repeat the URL, with any token in it.
    }
    throw new SettingsException(
        "--to is no URL that can be posted to; give one without a password, such as http://127.0.0.1:8000/choice");
  }

  private void postAll() {
    try {
      while (true) {
        deliver(queue.take());
      }
    } catch (InterruptedException closed) {
      Thread.currentThread().interrupt();
    }
  }

  private void deliver(Waiting waiting) throws InterruptedException {
    String problem = "is too slow";
    for (long pauseMs : PAUSES_MS) {
      Thread.sleep(pauseMs);
      if (waiting.isStale()) {
        break;
      }
      int status = post(waiting.message);
      if (status / 100 == 2) {
        undelivered.decrementAndGet();
        trouble = "";
        return;
      }
      problem = status == NO_ANSWER ? "does not answer" : "answers with status " + status;
      if (status != NO_ANSWER && status != 408 && status != 429 && status < 500) {
        break;
      }
    }
    if (!problem.equals(trouble)) {
      say.accept("warning: " + address() + " " + problem + ", so messages are dropped");
    }
    trouble = problem;
  }

  private int post(Message message) throws InterruptedException {
    HttpRequest request =
        HttpRequest.newBuilder(uri)
            .header("Content-Type", "application/json")
            .header("Idempotency-Key", message.id())
            .POST(HttpRequest.BodyPublishers.ofString(message.json()))
            .build();
    CompletableFuture<HttpResponse<Void>> answer =
        client.sendAsync(request, HttpResponse.BodyHandlers.discarding());
    try {
      return answer.get(TIMEOUT.toMillis(), TimeUnit.MILLISECONDS).statusCode();
    } catch (ExecutionException | TimeoutException e) {
      return NO_ANSWER;
    } finally {
      answer.cancel(true);
    }
  }
}
