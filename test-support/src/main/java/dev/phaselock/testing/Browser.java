package dev.phaselock.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.openqa.selenium.By;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Headless Chromium from the PATH. Skips the calling test where there is none. */
public final class Browser implements AutoCloseable {
  /** Would run a script, and leave an image, if a page took it for markup. */
  public static final String MARKUP = "</script><img src=x onerror=alert(1)>";

  private static final Duration PATIENCE = Duration.ofMinutes(2);

  /** Selenium warns that it has no DevTools classes, which these tests do not use. */
  private static final Logger SELENIUM = Logger.getLogger("org.openqa.selenium");

  private final ChromeDriver driver;

  public Browser() {
    SELENIUM.setLevel(Level.OFF);
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(find("chromium", "chromium-browser", "google-chrome"))
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--window-size=1300,900");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "WARNING"));
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder().usingDriverExecutable(find("chromedriver")).build(),
            options);
  }

  private static File find(String... names) {
    return Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
        .flatMap(folder -> Arrays.stream(names).map(name -> Path.of(folder, name)))
        .filter(Files::isExecutable)
        .findFirst()
        .orElseGet(() -> abort("needs " + names[0] + " on the PATH"))
        .toFile();
  }

  public void open(Object address) {
    driver.get(address.toString());
  }

  public void click(String linkText) {
    driver.findElement(By.linkText(linkText)).click();
  }

  /** Picks an option in the first visible menu that has it. */
  public void choose(String option) {
    assertThat(
            driver.executeScript(
                "const found = [...document.querySelectorAll('option')].find(each => each.text === arguments[0] && each.parentNode.checkVisibility());"
                    + "if (found) { found.selected = true; found.parentNode.dispatchEvent(new Event('change')); }"
                    + "return Boolean(found)",
                option))
        .as("a menu has " + option)
        .isEqualTo(true);
  }

  /** What the first such map says when the pointer is at these shares of its width and height. */
  public String point(String label, double across, double down) {
    return String.valueOf(
        driver.executeScript(
            "const canvas = [...document.querySelectorAll('canvas')].find(each => each.ariaLabel === arguments[0]);"
                + "const box = canvas.getBoundingClientRect();"
                + "canvas.dispatchEvent(new MouseEvent('pointermove', {clientX: box.x + arguments[1] * box.width, clientY: box.y + arguments[2] * box.height}));"
                + "return canvas.nextSibling.textContent",
            label,
            across,
            down));
  }

  /** The text of the visible elements that match, a line for each. */
  public String text(String selector) {
    return String.valueOf(
        driver.executeScript(
            "return [...document.querySelectorAll(arguments[0])].filter(each => each.checkVisibility())"
                + ".map(each => each.innerText ?? each.textContent).join('\\n')",
            selector));
  }

  public long count(String selector) {
    return (Long)
        driver.executeScript("return document.querySelectorAll(arguments[0]).length", selector);
  }

  /** Waits until that text passes the test, and returns it. */
  public String await(String selector, Predicate<String> test) throws InterruptedException {
    long startNs = System.nanoTime();
    String text = text(selector);
    while (!test.test(text)) {
      assertThat(Duration.ofNanos(System.nanoTime() - startNs))
          .as(() -> "waiting at " + selector + " in:\n" + text("body") + "\n" + console())
          .isLessThan(PATIENCE);
      Thread.sleep(100);
      text = text(selector);
    }
    return text;
  }

  public String await(String selector, String part) throws InterruptedException {
    return await(selector, text -> text.contains(part));
  }

  /** The errors and warnings since the last call. */
  public List<String> console() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .map(LogEntry::getMessage)
        .toList();
  }

  /** Asserts that the page has no error, took no text for markup, and fits a telephone. */
  public void assertSound() throws InterruptedException {
    assertThat(count("img")).isZero();
    driver.manage().window().setSize(new Dimension(500, 900));
    await(
        "body",
        unused ->
            Boolean.TRUE.equals(
                driver.executeScript(
                    "return innerWidth <= 500 && document.documentElement.scrollWidth <= innerWidth")));
    driver.manage().window().setSize(new Dimension(1300, 900));
    assertThat(console()).isEmpty();
  }

  @Override
  public void close() {
    driver.quit();
  }
}
