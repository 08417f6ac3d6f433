package org.polycbf.internal.problem;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.polycbf.BadInputException;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.result.BarrierReader;
import org.polycbf.internal.result.ResultFile;
import org.polycbf.internal.sensor.LengthScale;
import org.polycbf.internal.sensor.cloud.Clouds;
import org.polycbf.internal.sensor.grid.RosMap;
import org.polycbf.internal.sensor.scan.Scans;

/**
 * Damages good files at random. A reader may take one or refuse it, and may do nothing else. The
 * properties {@code fuzz.rounds} and {@code fuzz.seed} give a longer or another run.
 */
class FuzzTest {
  private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 150);
  private static final Path SAVED = Path.of("src/test/resources/format-1");
  private static final int[] AXES = {0, 1};
  private static final String CART =
      "states: {p: [-1, 1], v: [-2, 2]}\ninputs: {u: [-1, 1]}\ndynamics: {p: v, v: u}\n";
  private static final String MAP =
      """
      image: map.pgm
      resolution: 0.5
      origin: [-1, 2, 0.5]
      negate: 0
      mode: trinary
      occupied_thresh: 0.65
      free_thresh: 0.196
      """;
  private static final String PGM = "P2\n# a room\n3 2\n255\n254 254 0\n254 205 254\n";
  private static final String PCD =
      "VERSION 0.7\nFIELDS x y z\nSIZE 4 4 4\nTYPE F F F\nCOUNT 1 1 1\nWIDTH 2\nHEIGHT 1\nPOINTS 2\nDATA ";
  private static final String PLY =
      """
      1.0
      element vertex 2
      property float x
      property float y
      property float z
      element face 1
      property list uchar uchar vertex_indices
      end_header
      """;
  private static final String FLOATS = "AAA@BBB@CCC@DDD@EEE@FFF@";
  private static final Pattern TOKEN = Pattern.compile("-?[0-9.]++|\\w++");
  private static final List<String> NUMBERS =
      List.of(
          "0 -0 -1 1 3 1e-400 1e-320 1e-30 1e30 1e308 -1e308 1e999 65536 2147483647 2147483648 4294967296 999999999999999999 nan inf -inf 1/0 0^0 9^999 log(0) sqrt(-1) tan(pi/2) exp(999) h p v u t [] {} [[]] null"
              .split(" "));
  private static final List<String> MARKS =
      List.of(
          "\n|\r|\t| |,|;|:|: |- |\"|'|#|[|]|{|}|(|)|^|*|/|&a |*a|!|?|%|\\|\0|---\n|<=|>=|−|\u00A0|\uFEFF|\u2003|\u001C|😀"
              .split("\\|"));

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"continuous", "alpha-function", "period", "union", "refuted", "none"})
  void problemsAndResults(String name) throws IOException {
    fuzz(
        "a.yaml",
        file -> ProblemReader.read(file, Map.of()),
        Files.readString(SAVED.resolve(name + ".yaml")));
    fuzz("a.json", ResultFile::read, Files.readString(SAVED.resolve(name + ".result.json")));
  }

  @Test
  void expressions() {
    fuzz(
        "a.yaml",
        file -> ProblemReader.read(file, Map.of()),
        """
        parameters: {k: 2^3/7, m: sqrt(k) + pi}
        states: {p: [-k, k], v: [-2, m]}
        inputs: {u: [-inf, 1]}
        disturbances: {d: [0.5, 1]}
        define:
          w: min(p, v, 1)*abs(p)^1.5 - exp(-v**2)/(2 + cos(p))
        dynamics: {p: v + w, v: d*u*tanh(p) - log(3 + v)}
        require: [p^2 + v^2 <= 4]
        avoid: [{p: [0.5, inf]}, atan(p) + tan(v/4) >= 1]
        start: [{p: 0, v: 0}]
        alpha: 2*h + h^3
        nominal: {u: sin(t) - p}
        weights: {u: 2}
        fallback: {u: 0}
        """);
  }

  @Test
  void limitsFunctionsMatricesAndSides() {
    fuzz(
        "a.yaml",
        file -> ProblemReader.read(file, Map.of()),
        """
        states: {p: [-1, 1], v: [0.5, 2], th: [-180deg, 180deg]}
        inputs: {u: [-1 - v, 2], w: [-1, 1], s: [-30deg, 0.5], z: [0, 3]}
        dynamics:
          p: v*cos(th) + asin(p/2) - atan2(p, v) + z
          v: u - 0.2*sign(v - 1)*hypot(p, v) + interp(v, [0, 1, 3], [2, 0, 1]) + w
          th: v*tan(s) + clip(p, -0.5, 0.5)*acos(p)
        require:
          - abs(u - v) + max(w, 0) <= 3
          - u^2 + v*w*w <= 4 - p
          - u*u + w^2 <= (2*z)^2
          - abs(s) <= 0.6/v
          - w^4 + z <= 2
        wrap: [th]
        open: {p: high, v: both}
        period: 0.1
        """,
        """
        states: {p: [-1, 1], v: [-2, 2]}
        inputs: {u: [-1, 1]}
        disturbances: {a: [0, 1], b: [-1, 1], c: [0, 0], d: [1, 2]}
        A: [[1, 0.1], [0, 1]]
        B: [0, 0.1]
        E: [[1, 0, 2, 0], [0, 1, 0, pi]]
        discrete: true
        alpha: 0.5
        """,
        """
        states: {p: [-1, 1], v: [-2, 2]}
        inputs: {u: [0, 2]}
        dynamics:
          p: p + 0.1*v*sign(p)
          v: 0.9*v + 0.2*u + 0.1*u^2 - interp(u, [0, 1, 2], [3, 1, 0])
        discrete: true
        """);
  }

  @Test
  void barriers() {
    Model model = ProblemReader.parse(CART, "cart", Map.of()).model();
    fuzz(
        "set",
        file -> BarrierReader.read(file, model),
        "{\"A\": [[1, 0], [-1, -0.5]], \"b\": [2, 3]}",
        "My set\nb,v,p\n2,0,1\n3,\"-0.5\",-1\n",
        "1;0;2\n-1;-0,5;3\n",
        "Set 2\nleft,1,0,2,a\nright,-1,0,3,b\n");
  }

  @Test
  void clouds() {
    fuzz(
        "cloud",
        file -> Clouds.read(file, AXES, 0.1, null, LengthScale.NONE),
        PCD + "ascii\n1 2 3\n4 5 6\n",
        PCD + "binary\n" + FLOATS,
        PCD + "binary_compressed\n\31\0\0\0\30\0\0\0\27" + FLOATS,
        "ply\nformat ascii " + PLY + "1 2 3\n4 5 6\n3 0 1 1\n",
        "ply\nformat binary_big_endian " + PLY + FLOATS + "\3\0\1\1",
        "# survey\ny (m),x (m),z\n1,2.5,3\n4,-5,6\n",
        new String("\uFEFFa 1 2\r\nb 4 5\r\n".getBytes(UTF_16LE), ISO_8859_1),
        "1 2 3\n4 5 6\n");
  }

  @Test
  void samples() {
    String problem = CART + "within: {samples: a.csv, spacing: [0.5, 0.25]}";
    fuzz(
        "a.csv",
        file -> ProblemReader.read(save("a.yaml", problem), Map.of()).readSensors(),
        "v;p\n0;0\n0,25;0,5\n-1;0,75\n");
  }

  @Test
  void maps() {
    save("map.pgm", PGM);
    fuzz("map.yaml", file -> RosMap.read(file, AXES, 0.1, 1), MAP);
    Path map = save("map.yaml", MAP);
    fuzz("map.pgm", file -> RosMap.read(map, AXES, 0.1, 1), PGM, "P5 3 1 127\n\177\177\0");
  }

  @Test
  void scans() {
    fuzz(
        "scan",
        file -> Scans.read(file, AXES, 0.1, null, 0, LengthScale.NONE),
        "angle,range\n-0.2,2\n-0.1,inf\n0,2.5\n0.1,1\n0.2,2\n",
        "angle_min: -0.2\nangle_max: 0.1\nangle_increment: 0.1\nrange_min: 0.1\nrange_max: 9\n"
            .concat("pose: [1, 2, 0]\nranges:\n- 1.0\n- 2.0\n- 2.5\n- .inf\n---\n")
            .repeat(2),
        "PARAM robot_front_laser_max 50\nFLASER 180 "
            + "81 ".repeat(177)
            + "2 2 2 1 2 0.5 1 2 0.5 7 host 7\n");
  }

  private Path save(String name, String text) {
    try {
      return Files.writeString(folder.resolve(name), text, ISO_8859_1);
    } catch (IOException e) {
      throw new AssertionError(e);
    }
  }

  /** Each character of a seed is one byte. */
  private void fuzz(String name, Consumer<Path> reader, String... seeds) {
    Random random = new Random(Long.getLong("fuzz.seed", 1));
    Map<String, String> faults = new LinkedHashMap<>();
    for (String seed : seeds) {
      reader.accept(save(name, seed));
      int refused = 0;
      for (int round = 0; round < ROUNDS; round++) {
        String text = seed;
        for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
          text = damage(text, random);
        }
        try {
          reader.accept(save(name, text));
        } catch (BadInputException e) {
          refused++;
          assertThat(e.getMessage()).as(text).contains(folder.toString());
        } catch (RuntimeException | StackOverflowError | OutOfMemoryError e) {
          faults.putIfAbsent(
              e.getClass() + " " + List.of(e.getStackTrace()).stream().limit(5).toList(), text);
        }
      }
      assertThat(refused).isPositive();
    }
    assertThat(faults).isEmpty();
  }

  private static String damage(String text, Random random) {
    int from = random.nextInt(text.length() + 1);
    int to = Math.min(text.length(), from + random.nextInt(12));
    List<MatchResult> tokens = TOKEN.matcher(text).results().toList();
    int kind = random.nextInt(10);
    if (kind >= 5 && !tokens.isEmpty()) {
      MatchResult token = pick(tokens, random);
      String other = kind == 5 ? pick(tokens, random).group() : pick(NUMBERS, random);
      return text.substring(0, token.start()) + other + text.substring(token.end());
    }
    return text.substring(0, from)
        + switch (kind) {
          case 0 -> random.nextInt(4) == 0 ? "" : text.substring(to);
          case 1 -> (char) random.nextInt(256) + text.substring(Math.min(from + 1, to));
          case 2 ->
              text.substring(from, to).repeat(random.nextBoolean() ? 2 : 3000) + text.substring(to);
          default ->
              new String(pick(MARKS, random).getBytes(UTF_8), ISO_8859_1) + text.substring(from);
        };
  }

  private static <T> T pick(List<T> items, Random random) {
    return items.get(random.nextInt(items.size()));
  }
}
