package org.polycbf.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.openqa.selenium.By;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.remote.RemoteWebDriver;
import org.polycbf.internal.io.Json;
import org.polycbf.internal.io.Node;

/** Headless Chromium, on local files. It and its driver come from the PATH, never a download. */
final class Browser implements AutoCloseable {
  /** Measures, on a grid, the share of the picture's state box that some paths fill. */
  private static final String SHARE =
      """
      const box = document.querySelector('#picture .allowed').getBBox();
      const paths = [...document.querySelectorAll('#picture ' + arguments[0])]
          .map(path => new Path2D(path.getAttribute('d')));
      const canvas = new OffscreenCanvas(400, 400).getContext('2d');
      canvas.scale(400 / box.width, 400 / box.height);
      canvas.translate(-box.x, -box.y);
      paths.forEach(path => canvas.fill(path));
      const pixels = canvas.getImageData(0, 0, 400, 400).data;
      return pixels.reduce((sum, value, i) => sum + (i % 4 === 3 ? value : 0), 0) / 255 / 400 / 400;
      """;

  private static final String FILLED =
      """
      const box = document.querySelector('#picture .allowed').getBBox();
      const paths = [...document.querySelectorAll('#picture ' + arguments[0])];
      return arguments[1]
          .map(([a, b]) => new DOMPoint(box.x + a * box.width, box.y + (1 - b) * box.height))
          .map(point => paths.some(path => path.isPointInFill(point)));
      """;

  private final ChromeDriverService service;
  private final RemoteWebDriver driver;
  private String address = "";

  Browser(Path folder) throws IOException {
    Exported.require("chromium", "chromedriver");
    ChromeOptions options = new ChromeOptions();
    options.setBinary(Exported.find("chromium").orElseThrow().toFile());
    options.addArguments(
        "--headless",
        "--window-size=1200,900",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--host-resolver-rules=MAP * ~NOTFOUND");
    if (Files.getOwner(folder).getName().equals("root")) {
      // Chromium will not start as root with its sandbox.
      options.addArguments("--no-sandbox");
    }
    options.setCapability("goog:loggingPrefs", Map.of("browser", "ALL", "performance", "ALL"));
    service =
        new ChromeDriverService.Builder()
            .usingDriverExecutable(Exported.find("chromedriver").orElseThrow().toFile())
            .build();
    service.start();
    try {
      driver = new RemoteWebDriver(service.getUrl(), options, false);
    } catch (RuntimeException e) {
      service.stop();
      throw e;
    }
  }

  void open(Path page) {
    assertQuiet();
    address = page.toUri().toString();
    driver.get(address);
  }

  /** Checks that the open page has logged nothing, and has asked for nothing but itself. */
  void assertQuiet() {
    List<LogEntry> console = driver.manage().logs().get("browser").getAll();
    List<String> requests =
        driver.manage().logs().get("performance").getAll().stream()
            .map(LogEntry::getMessage)
            .filter(message -> message.contains("\"Network.requestWillBeSent\""))
            .map(Browser::url)
            .toList();
    if (!address.isEmpty()) {
      assertThat(console).isEmpty();
      assertThat(requests).containsExactly(address);
    }
    address = "";
  }

  private static String url(String event) {
    Node node = Json.parse(event, "an event");
    for (String key : List.of("message", "params", "request", "url")) {
      node = node.table("an object").get(key);
    }
    return node.text("an address");
  }

  void resize(int width) {
    driver.manage().window().setSize(new Dimension(width, 900));
  }

  List<WebElement> all(String selector) {
    return driver.findElements(By.cssSelector(selector));
  }

  WebElement one(String selector) {
    return driver.findElement(By.cssSelector(selector));
  }

  String text(String selector) {
    return one(selector).getText();
  }

  double share(String selector) {
    return number(SHARE, selector);
  }

  /** Lists whether some paths fill each point, which is given in shares of the state box. */
  Object filled(String selector, List<List<Double>> points) {
    return Objects.requireNonNull(driver.executeScript(FILLED, selector, points));
  }

  double number(String script, Object... arguments) {
    return ((Number) Objects.requireNonNull(driver.executeScript(script, arguments))).doubleValue();
  }

  @Override
  public void close() {
    try {
      driver.quit();
    } finally {
      service.stop();
    }
  }
}
