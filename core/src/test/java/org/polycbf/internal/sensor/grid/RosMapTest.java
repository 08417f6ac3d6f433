package org.polycbf.internal.sensor.grid;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import java.util.zip.DeflaterOutputStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.polycbf.BadInputException;
import org.polycbf.internal.measure.Clearance;
import org.polycbf.internal.model.Sensed;
import org.polycbf.internal.sensor.Reading;

class RosMapTest {
  private static final String USUAL =
      "image: image\nresolution: 1\norigin: [0, 0, 0]\nnegate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.196\n";

  @TempDir Path folder;

  @Test
  void clearanceIsTheDistanceToTheNearestCellThatIsNotFreeOrToTheEdge() throws IOException {
    Random random = new Random(1);
    int columns = 130;
    int rows = 70;
    char[] greys = new char[columns * rows];
    for (int k = 0; k < greys.length; k++) {
      greys[k] = (char) (random.nextInt(40) > 0 ? 254 : 205 * random.nextInt(2));
    }
    String yaml = USUAL.replace("[0, 0, 0]", "[3, -2, 0.5]").replace("tion: 1", "tion: 0.25");
    Sensed map = read(yaml, bytes("P5\n# note\n130 70\n255\n" + new String(greys))).sensed();

    for (int trial = 0; trial < 500; trial++) {
      double u = random.nextDouble(-3, columns + 3);
      double v = random.nextDouble(-3, rows + 3);
      double least = Math.min(Math.min(u, columns - u), Math.min(v, rows - v));
      for (int k = 0; k < greys.length; k++) {
        int row = rows - 1 - k / columns;
        double across = Math.max(0, Math.abs(u - k % columns - 0.5) - 0.5);
        double up = Math.max(0, Math.abs(v - row - 0.5) - 0.5);
        least = greys[k] == 254 ? least : Math.min(least, Math.sqrt(across * across + up * up));
      }
      double[] state = {
        3 + (u * Math.cos(0.5) - v * Math.sin(0.5)) / 4,
        -2 + (u * Math.sin(0.5) + v * Math.cos(0.5)) / 4
      };
      if (least > 0) {
        assertThat(Clearance.of(map, state)).isCloseTo(least / 4, within(1e-12));
      } else {
        assertThat(Clearance.of(map, state)).isNegative();
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          negate: 0 | negate: 0               | 255 254 206 205 0     | ..##
          negate: 0 | negate: true            | 255 1 49 50 255       | ..##
          negate: 0 | negate: yes             | 255 1 49 50 255       | ..##
          0.196     | 0.25                    | 255 254 205 191 0     | ..##
          0.196     | 0.2                     | 255 254 205 204 0     | ..##
          0.65      | 0.1                     | 255 254 230 229 0     | ..##
          negate: 0 | negate: 0;mode: scale   | 255 254 206 128 0     | ..##
          negate: 0 | negate: 0;mode: raw     | 255 0 1 100 255       | .###
          negate: 0 | negate: 0               | 15 15 13 12 0         | ..##
          negate: 0 | negate: 0               | 65535 65535 53000 52000 255 | ..##
          """)
  void greysFollowTheFilesOwnRules(String from, String to, String greys, String expected)
      throws IOException {
    String yaml = USUAL.replace(from, to.replace(';', '\n'));

    assertThat(row(read(yaml, bytes("P2 4 # note\n1 " + greys)), 4)).isEqualTo(expected);
  }

  @Test
  void wideSamplesHaveTheHighByteFirst() throws IOException {
    assertThat(row(read(USUAL, bytes("P5 2 1 65535\n\377\000\000\377")), 2)).isEqualTo(".#");
  }

  /** In each the first pixel is free, and a careless reader frees the second too. */
  @ParameterizedTest
  @CsvSource({
    "8, 0, fecd, '', ''",
    "16, 0, ffffcdcd, '', ''",
    "4, 0, fc, '', ''",
    "1, 0, 80, '', ''",
    "8, 0, fffe, '', 00fe",
    "4, 0, fe, '', 000e",
    "4, 0, ef, '', 000f",
    "16, 0, fffffffe, '', fffe",
    "8, 2, fffffffefefe, '', 00fe00fe00fe",
    "8, 4, feffcdff, '', ''",
    "8, 4, fefffefe, '', ''",
    "8, 2, fefefeffa0ff, '', ''",
    "8, 2, fefefeffff40, '', ''",
    "8, 6, fefefeffcdcdcdff, '', ''",
    "8, 3, 0100, cdcdcdfefefe, ''",
    "8, 3, 0100, fffffffefefe, 80"
  })
  void aPngIsReadByItsOwnSamples(int depth, int type, String pixels, String palette, String clear)
      throws IOException {
    assertThat(row(read(USUAL, png(2, 1, depth, type, pixels, palette, clear)), 2)).isEqualTo(".#");
  }

  @Test
  void everyKindOfNetpbmIsRead() throws IOException {
    for (String image :
        List.of(
            "P1 2 2 11\n0 1",
            "P4 2 2\n\300\100",
            "P3 2 1 255 254 254 254 255 160 255",
            "P6 2 1 255\n\376\376\376\315\315\315",
            "P7\nWIDTH 2\nHEIGHT 1\nDEPTH 2\nMAXVAL 255\nTUPLTYPE GRAYSCALE_ALPHA\nENDHDR\n\376\377\376\376")) {
      assertThat(row(read(USUAL, bytes(image)), 2)).as(image).isEqualTo(".#");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"bmp", "gif", "tiff", "jpeg"})
  void otherFormatsAreReadWholeOrRefused(String format) throws IOException {
    // Blocks of 8 by 8 come through JPEG unchanged.
    BufferedImage image = new BufferedImage(24, 16, BufferedImage.TYPE_BYTE_GRAY);
    for (int k = 0; k < 24 * 16; k++) {
      int grey = k < 24 * 8 ? 0 : new int[] {254, 204, 0}[k % 24 / 8];
      image.getRaster().setSample(k % 24, k / 24, 0, grey);
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ImageIO.write(image, format, out);
    byte[] whole = out.toByteArray();

    assertThat(row(read(USUAL, whole), 24)).isEqualTo(".".repeat(8) + "#".repeat(16));
    for (int length = 0; length < whole.length - 8; length += 7) {
      byte[] cut = Arrays.copyOf(whole, length);
      assertThatThrownBy(() -> read(USUAL, cut), "%d bytes", length)
          .isInstanceOf(BadInputException.class);
    }
  }

  @Test
  void theFourthByteOfABmpIsAlpha() throws IOException {
    ByteBuffer bmp = ByteBuffer.allocate(62).order(ByteOrder.LITTLE_ENDIAN);
    bmp.put(bytes("BM")).putInt(62).putInt(0).putInt(54).putInt(40).putInt(2).putInt(1);
    bmp.putShort((short) 1).putShort((short) 32).putInt(54, 0xFFFEFEFE).putInt(58, 0x00FEFEFE);

    assertThat(row(read(USUAL, bmp.array()), 2)).isEqualTo(".#");
  }

  @Test
  void theSummaryCountsCellsAndWarnsOfUnknownGreyThatIsFree() throws IOException {
    byte[] image = bytes("P2 4 1 255 254 205 205 0");

    assertThat(read(USUAL, image).summary())
        .isEqualTo("4 x 1 cells: 1 free, 1 occupied, 2 unknown");
    assertThat(read(USUAL, image).files()).hasSize(2);
    assertThat(read(USUAL.replace("0.196", "0.25"), image).summary()).contains("2 of the free");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          P5 60000 60000 255 abc | promises 60000 x 60000
          P2 3 1 255 254 254     | ends where
          P2 1 1 255 300         | allows 0 to 255
          P2 1 x 255 3           | the height is not
          P5 1 1 255 abc         | more pixels
          P2 1 1 255 254 0       | more pixels
          P2 0 0 255             | from 1 to
          P2 1 1 255 0           | no cell is free
          GIF89a                 | GIF is damaged
          RIFF                   | not a PGM
          """)
  void aBadImageIsRefused(String image, String cause) {
    assertThatThrownBy(() -> read(USUAL, bytes(image)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void aHeaderThatEndsInTwoBytesShiftsNoPixels() {
    assertThatThrownBy(() -> read(USUAL, bytes("P5 3 1 255\r\n\376\376 ")))
        .hasMessageContaining("more pixels");
  }

  @Test
  void aPngWithAnyByteDamagedIsRefused() throws IOException {
    byte[] whole = png(2, 1, 8, 3, "0100", "000000fefefe", "");
    for (int at = 0; at < whole.length; at++) {
      byte[] damaged = whole.clone();
      damaged[at] ^= (byte) (1 << at % 8);
      assertThatThrownBy(() -> read(USUAL, damaged)).isInstanceOf(BadInputException.class);
    }
  }

  @Test
  void aPngThatPromisesTooMuchOrIsCutShortIsRefused() {
    assertThatThrownBy(() -> read(USUAL, png(16000, 16000, 8, 0, "ff", "", "")))
        .hasMessageContaining("more than the file holds");
    assertThatThrownBy(() -> read(USUAL, png(9, 9, 8, 0, "ff", "", "")))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("cut short");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          negate: 0    | negate: 2           | line 4
          negate: 0    | negate: 1;mode: raw | Nav2 ignores
          negate: 0    | negate: 0;mode: rw  | raw
          tion: 1      | tion: 0             | line 2
          0, 0]        | 0]                  | [x, y, yaw]
          0.196        | 25                  | from 0 to 1
          image: image | image: other        | no such file
          """)
  void aBadDescriptionIsRefused(String from, String to, String cause) {
    assertThatThrownBy(() -> read(USUAL.replace(from, to.replace(';', '\n')), bytes("P2 1 1 1 1")))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  private Reading read(String yaml, byte[] image) throws IOException {
    Files.write(folder.resolve("image"), image);
    return RosMap.read(Files.writeString(folder.resolve("map.yaml"), yaml), new int[] {0, 1}, 0, 1);
  }

  private static String row(Reading map, int columns) {
    return IntStream.range(0, columns)
        .mapToObj(k -> map.sensed().free().test(new double[] {k + 0.5, 0.5}) ? "." : "#")
        .collect(Collectors.joining());
  }

  private static byte[] bytes(String text) {
    return text.getBytes(ISO_8859_1);
  }

  /** Writes a PNG with one row of data, from hexadecimal. */
  private static byte[] png(
      int width, int height, int depth, int type, String pixels, String palette, String clear)
      throws IOException {
    HexFormat hex = HexFormat.of();
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (DeflaterOutputStream out = new DeflaterOutputStream(packed)) {
      out.write(hex.parseHex("00" + pixels));
    }
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.write(hex.parseHex("89504e470d0a1a0a"));
    ByteBuffer header = ByteBuffer.allocate(13).putInt(width).putInt(height);
    file.write(chunk("IHDR", header.put((byte) depth).put((byte) type).array()));
    file.write(palette.isEmpty() ? new byte[0] : chunk("PLTE", hex.parseHex(palette)));
    file.write(clear.isEmpty() ? new byte[0] : chunk("tRNS", hex.parseHex(clear)));
    file.write(chunk("IDAT", packed.toByteArray()));
    file.write(chunk("IEND", new byte[0]));
    return file.toByteArray();
  }

  private static byte[] chunk(String name, byte[] data) {
    CRC32 sum = new CRC32();
    sum.update(bytes(name));
    sum.update(data);
    ByteBuffer chunk = ByteBuffer.allocate(12 + data.length).putInt(data.length).put(bytes(name));
    return chunk.put(data).putInt((int) sum.getValue()).array();
  }
}
