package org.polycbf.internal.sensor.cloud;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.polycbf.BadInputException;
import org.polycbf.internal.measure.Clearance;
import org.polycbf.internal.sensor.LengthScale;
import org.polycbf.internal.sensor.Reading;

class CloudsTest {
  private static final int[] SPACE = {0, 1, 2};
  private static final int[] PLANE = {0, 1};
  private static final List<List<Double>> TWO =
      List.of(List.of(1.5, -2.0, 3.0), List.of(4.0, 5.25, 6.0));
  private static final String PCD =
      """
      # .PCD v0.7
      VERSION .7
      FIELDS z _ y normal x
      SIZE 2 1 8 4 4
      TYPE U U F F F
      COUNT 1 3 1 2 1
      WIDTH 1
      HEIGHT 2
      VIEWPOINT 9 9 9 0 1 0 0
      POINTS 2
      DATA\s""";
  private static final String PLY =
      """
      ply
      format %s 1.0
      comment a "quote
      obj_info none
      element face 2
      property list uchar int32 corners
      element edge 0
      property int from
      element vertex 2
      property float64 y
      property list ushort char tags
      property float x
      property int16 z
      end_header
      """;

  @TempDir Path folder;

  private Path file(String text, byte... data) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.writeBytes(text.getBytes(UTF_8));
    bytes.writeBytes(data);
    return Files.write(folder.resolve("cloud"), bytes.toByteArray());
  }

  private static byte[] written(ByteBuffer buffer) {
    byte[] bytes = new byte[buffer.position()];
    buffer.get(0, bytes);
    return bytes;
  }

  private static List<List<Double>> points(Reading reading) {
    List<List<Double>> points = new ArrayList<>();
    reading
        .sensed()
        .boxes()
        .walk(
            new double[3],
            (low, high, single) -> !single || points.add(Arrays.stream(low).boxed().toList()));
    return points;
  }

  private static void assertTwo(Path path) {
    assertThat(points(Clouds.read(path, SPACE, 1, null, LengthScale.NONE)))
        .containsExactlyInAnyOrderElementsOf(TWO);
  }

  private static void assertRefused(Path path, String... words) {
    assertThatThrownBy(() -> Clouds.read(path, SPACE, 1, null, LengthScale.NONE))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith(path.toString())
        .hasMessageContainingAll(words);
  }

  private static byte[] binaryPcd() {
    ByteBuffer data = ByteBuffer.allocate(50).order(LITTLE_ENDIAN);
    data.putShort((short) 3).put(new byte[3]).putDouble(-2).putLong(-1).putFloat(1.5f);
    data.putShort((short) 6).put(new byte[3]).putDouble(5.25).putLong(-1).putFloat(4);
    return written(data);
  }

  /** Literal runs, and one match that overlaps itself and repeats a byte of the normals. */
  private static byte[] compressedPcd(int padding) {
    ByteBuffer data = ByteBuffer.allocate(99).order(LITTLE_ENDIAN);
    data.putInt(34 + padding).putInt(44 + padding);
    data.put((byte) (20 + padding)).putShort((short) 3).putShort((short) 6).put(new byte[padding]);
    data.putDouble(-2).putDouble(5.25).put((byte) -1);
    data.put(new byte[] {(byte) 0xE0, 6, 0});
    return written(data.put((byte) 7).putFloat(1.5f).putFloat(4));
  }

  private static byte[] binaryPly(ByteOrder order) {
    ByteBuffer data = ByteBuffer.allocate(99).order(order);
    data.put((byte) 2).putInt(0).putInt(1).put((byte) 0);
    data.putDouble(-2).putShort((short) 1).put((byte) 9).putFloat(1.5f).putShort((short) 3);
    return written(data.putDouble(5.25).putShort((short) 0).putFloat(4).putShort((short) 6));
  }

  @Test
  void readsPcdInEveryEncoding() throws IOException {
    String text = PCD + "ascii\n3 0 0 0 -2 nan nan 1.5\n6 0 0 0 5.25 0 0 4";
    assertTwo(file(text));
    assertTwo(file(text.replace("\n", "\r\n")));
    assertTwo(
        file("FIELDS x y z\nSIZE 4 4 4\nTYPE F F F\nPOINTS 2\nDATA ascii\n1.5 -2 3\n4 5.25 6\n"));
    assertTwo(file(PCD + "binary\n", binaryPcd()));
    assertTwo(file(PCD + "binary\r\n", Arrays.copyOf(binaryPcd(), 4096)));
    assertTwo(file(PCD + "binary_compressed\n", Arrays.copyOf(compressedPcd(0), 4096)));
    assertTwo(file(PCD + "binary_compressed\n", compressedPcd(6)));
  }

  @Test
  void readsEveryHeaderThatThePointCloudLibraryDoes() throws IOException {
    for (String header :
        List.of(
            "COLUMNS x y z|POINTS 2",
            "VERSION.7|FIELDS: x y z|SIZE 4 4 4|POINTS 2 # two",
            "FIELDS x y z|SIZE 4 4 4|TYPE float f F|WIDTH 0|HEIGHT 0|POINTS 2",
            "VERSION .6|VERSION .7|FIELDS x y z|WIDTH 2|HEIGHT 0|POINTS 2|POINTS 2",
            "FIELDS x none y z|SIZE 4 2 4 4|TYPE F F F F|COUNT 1 0 1 1|WIDTH 2")) {
      String text = header.replace('|', '\n') + "\nDATA ";
      assertTwo(file(text + "ascii\n# note\n1.5 -2 3\n4 5.25 6\n"));
      assertTwo(file(text + "binary\n", floats(1.5f, -2, 3, 4, 5.25f, 6)));
    }
    assertRefused(file("FIELDS x y z\nPOINTS 2\nPOINTS 1\nDATA ascii\n"), "line 3", "twice");
  }

  @Test
  void readsHeaderlessFloatsOnlyInTheirOwnLayout() throws IOException {
    Path kitti = folder.resolve("000.bin");
    byte[] five = floats(1.5f, -2, 3, 40, 0, 4, 5.25f, 6, 9, 31);
    assertTwo(Files.write(kitti, floats(1.5f, -2, 3, 0.5f, 4, 5.25f, 6, 0)));
    assertTwo(Files.write(kitti, floats(1.5f, -2, 3, 200, 4, 5.25f, 6, 7)));
    assertTwo(Files.write(folder.resolve("top.pcd.bin"), five));
    assertTwo(Files.writeString(kitti, "1.5 -2 3\n4 5.25 6"));

    assertRefused(Files.write(kitti, five), "multiple of 16");
    assertRefused(
        Files.write(kitti, floats(1, 2, 3, 4.5f, 5, 6, 7, 8, 9, 1, 2, 3)), "4.5 is no intensity");
    assertRefused(
        Files.write(kitti, floats(1, 2, 3, 4, 5, 6, 7, 8, 9, 1, 2, 3)), "could be coordinates");
    byte[] doubles =
        ByteBuffer.allocate(16).order(LITTLE_ENDIAN).putDouble(0.1).putDouble(2.7).array();
    assertRefused(Files.write(kitti, doubles), "KITTI");
    assertRefused(file("", floats(1.5f, -2, 3, 0)), "cloud");
  }

  private static byte[] floats(float... values) {
    ByteBuffer data = ByteBuffer.allocate(4 * values.length).order(LITTLE_ENDIAN);
    data.asFloatBuffer().put(values);
    return data.array();
  }

  @Test
  void readsPlyInEveryEncoding() throws IOException {
    assertTwo(file(PLY.formatted("ascii") + "2 0 1\n0\n-2 1 9 1.5 3\n5.25 0 4 6\n"));
    assertTwo(file(PLY.formatted("binary_little_endian"), binaryPly(LITTLE_ENDIAN)));
    assertTwo(file(PLY.formatted("binary_big_endian"), binaryPly(BIG_ENDIAN)));
  }

  @Test
  void binaryDataMayStartWithALineEnd() throws IOException {
    Path path =
        file(
            "FIELDS x y z\nSIZE 1 1 1\nTYPE U U I\nPOINTS 1\nDATA binary\n",
            (byte) 10,
            (byte) -1,
            (byte) -1);
    assertThat(points(Clouds.read(path, SPACE, 1, null, LengthScale.NONE)))
        .containsExactly(List.of(10.0, 255.0, -1.0));
  }

  @Test
  void readsTablesAsToolsSaveThem() throws IOException {
    for (String text :
        List.of(
            "1.5,-2,3\n4,5.25,6",
            "\uFEFF1.5 , -2 , 3,\r\n\r\n4 , 5.25 , 6,\r\n,,,\r\n",
            "  1.5   -2 3 255\r# aside\r  4 525e-2 +6. 255\r",
            "1.5\t\t-2\t3\n4\t5.25 6\n",
            "1,5;-2;3\n4;5,25;6\n",
            "z [m]\tname\tx [m]\ty [m]\n3\ta b\t1,5\t-2\n6\t\t4\t5,25\n",
            "Survey\n\"label\",\"Z\",\"Y (m)\",\"X\"\n\"a, b\",3,-2,\"1.5\"\nc,6,5.25,4\n",
            ",x,y,z\n0,1.5,-2,3\n1,4,5.25,6\n",
            "# y x z\n# from a survey\n-2 1.5 3\n5.25 4 6\n",
            "//Z,Y,X\n3,-2,1.5\n6,5.25,4\n")) {
      assertTwo(file(text));
    }
    assertTwo(file("", "x,y,z\n1.5,-2,3\n4,5.25,6".getBytes(UTF_16)));
  }

  @Test
  void readsFilesLongerThanItsBuffer() throws IOException {
    Random random = new Random(1);
    List<List<Double>> points = new ArrayList<>();
    StringBuilder text = new StringBuilder();
    for (int k = 0; k < 60_000; k++) {
      List<Double> point = List.of((double) k, random.nextGaussian(), random.nextGaussian() * 1e-5);
      points.add(point);
      text.append(k)
          .append(' ')
          .append(point.get(1))
          .append(' ')
          .append(point.get(2))
          .append("\r\n");
    }
    List<List<Double>> read =
        points(Clouds.read(file(text.toString()), SPACE, 1, null, LengthScale.NONE));
    read.sort((a, b) -> Double.compare(a.get(0), b.get(0)));
    assertThat(read).isEqualTo(points);
    assertRefused(file(text + "1 2"), "line 60001");
  }

  @Test
  void countsWhatItDrops() throws IOException {
    Path path = file("nan,nan,nan\n1,1,0.3\n2,2,1.5\n3,3,0.29\n4,-inf,1\n5,5,\n");
    Reading reading =
        Clouds.read(path, new int[] {2, 0}, 0.5, new double[] {0.3, 1.5}, LengthScale.NONE);
    assertThat(points(reading)).containsExactlyInAnyOrder(List.of(1.0, 1.0), List.of(2.0, 2.0));
    assertThat(reading.summary())
        .isEqualTo("kept 2 of 6 points; dropped 3 not finite and 1 outside the slice");
    assertThat(Clearance.of(reading.sensed(), new double[] {6, 99, 5})).isEqualTo(4.5);
    assertThatThrownBy(() -> Clouds.read(path, PLANE, 1, new double[] {2, 3}, LengthScale.NONE))
        .hasMessageContaining("heights run from 0.29 to 1.5");
    assertThatThrownBy(() -> Clouds.read(path, PLANE, 0, null, LengthScale.NONE))
        .hasMessageContaining("no interior");
  }

  @Test
  void aPointInThePlaneNeedsNoHeight() throws IOException {
    for (String text :
        List.of(
            "1,2,nan\n3,4,\n",
            "FIELDS x y z\nSIZE 4 4 4\nTYPE F F F\nPOINTS 2\nDATA ascii\n1 2 nan\n3 4 0\n")) {
      assertThat(points(Clouds.read(file(text), PLANE, 1, null, LengthScale.NONE)))
          .containsExactlyInAnyOrder(List.of(1.0, 2.0), List.of(3.0, 4.0));
    }
  }

  @Test
  void aMeshIsSaidToBeOnlyItsVertices() throws IOException {
    Path mesh = file(PLY.formatted("binary_big_endian"), binaryPly(BIG_ENDIAN));

    assertThat(Clouds.read(mesh, SPACE, 1, null, LengthScale.NONE).summary())
        .contains("faces forbid nothing");
  }

  @Test
  void refusesHeadersThatPromiseTooMuchOrTooLittle() throws IOException {
    String huge =
        PCD.replace("HEIGHT 2", "HEIGHT 2000000000").replace("POINTS 2", "POINTS 2000000000");
    assertRefused(file(huge + "ascii\n1 2 3"), "line 11", "promises 2000000000 points");
    assertRefused(file(huge + "binary\n", binaryPcd()), "byte ", "promises 2000000000 points");
    assertRefused(file(huge + "binary_compressed\n", compressedPcd(0)), "promises 2000000000");
    byte[] bomb =
        ByteBuffer.allocate(12).order(LITTLE_ENDIAN).putInt(4).putInt(2_000_000_000).array();
    assertRefused(
        file(
            PCD.replace("HEIGHT 2", "HEIGHT 80000000").replace("POINTS 2\n", "")
                + "binary_compressed\n",
            bomb),
        "4 bytes that claim");
    assertRefused(
        file(
            PLY.formatted("binary_big_endian").replace("vertex 2", "vertex 99999999999"),
            binaryPly(BIG_ENDIAN)),
        "promises 99999999999");
    String one = PCD.replace("HEIGHT 2", "HEIGHT 1").replace("POINTS 2", "POINTS 1");
    assertRefused(file(one + "binary\n", binaryPcd()), "more data");
    assertRefused(file(one + "ascii\n1 1 1 1 1 1 1 1\n2 2 2 2 2 2 2 2\n"), "line 13", "more data");
    assertRefused(file(PCD.replace("POINTS 2", "POINTS 1") + "ascii\n"), "line 10", "WIDTH times");
  }

  @Test
  void namesTheLineAndTheCause() throws IOException {
    assertRefused(file("1,2,3\n4,5f,6"), "line 2", "'5f' is not a number");
    assertRefused(file("1x,2x,3x\n4,5,6"), "line 1", "not a number");
    assertRefused(file("1,2,3\n4,5"), "line 2", "expected 3 values");
    assertRefused(file("1,2\n4,5"), "line 1", "no z");
    assertRefused(file("angle,range\n1,2"), "line 1", "no x");
    assertRefused(file("x,y,z\n0,1,2,3"), "line 2", "3 columns");
    assertRefused(file("x,y,z,x\n0,1,2,3"), "x is given twice");
    assertRefused(file("1,234;2;3"), "thousands");
    assertRefused(file("1,5;2.5;3"), "one decimal mark");
    assertRefused(file(""), "no points");
    assertRefused(file("LASF", new byte[9]), "binary data");
    assertRefused(file(PCD + "binary_compresed\n"), "did you mean 'binary_compressed'");
    assertRefused(file(PCD.replace("U U F", "F U F") + "ascii\n"), "line 5", "'F2'");
    assertRefused(folder.resolve("absent.pcd"), "no such file");
    assertRefused(folder, "folder");
  }

  @Test
  void damagedFilesAreReadOrRefusedAndCutOnesRefused() throws IOException {
    Random random = new Random(2);
    for (byte[] whole :
        List.of(
            Files.readAllBytes(file(PCD + "binary\n", binaryPcd())),
            Files.readAllBytes(file(PCD + "binary_compressed\n", compressedPcd(0))),
            Files.readAllBytes(file(PLY.formatted("binary_big_endian"), binaryPly(BIG_ENDIAN))))) {
      for (int length = 0; length < whole.length; length++) {
        assertRefused(file("", Arrays.copyOf(whole, length)), ": ");
        byte[] damaged = whole.clone();
        damaged[length] = (byte) random.nextInt();
        try {
          assertThat(points(Clouds.read(file("", damaged), SPACE, 1, null, LengthScale.NONE)))
              .hasSizeBetween(1, 2);
        } catch (BadInputException e) {
          assertThat(e).hasMessageStartingWith(folder.toString());
        }
      }
    }
  }
}
