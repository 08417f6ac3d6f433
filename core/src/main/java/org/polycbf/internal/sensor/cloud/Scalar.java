package org.polycbf.internal.sensor.cloud;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The types of number in binary files, with their names in PCD (type and size) and in PLY. */
enum Scalar {
  INT8(1, "I1 char int8"),
  UINT8(1, "U1 uchar uint8"),
  INT16(2, "I2 short int16"),
  UINT16(2, "U2 ushort uint16"),
  INT32(4, "I4 int int32"),
  UINT32(4, "U4 uint uint32"),
  INT64(8, "I8 int64"),
  UINT64(8, "U8 uint64"),
  FLOAT32(4, "F4 float float32"),
  FLOAT64(8, "F8 double float64");

  private final int bytes;
  private final String names;

  Scalar(int bytes, String names) {
    this.bytes = bytes;
    this.names = names;
  }

  static Optional<Scalar> named(String name) {
    return Arrays.stream(values())
        .filter(s -> List.of(s.names.split(" ")).contains(name))
        .findFirst();
  }

  int bytes() {
    return bytes;
  }

  double get(ByteBuffer buffer, int at) {
    return switch (this) {
      case INT8 -> buffer.get(at);
      case UINT8 -> Byte.toUnsignedInt(buffer.get(at));
      case INT16 -> buffer.getShort(at);
      case UINT16 -> Short.toUnsignedInt(buffer.getShort(at));
      case INT32 -> buffer.getInt(at);
      case UINT32 -> (double) Integer.toUnsignedLong(buffer.getInt(at));
      case INT64 -> (double) buffer.getLong(at);
      case UINT64 -> (double) buffer.getLong(at) + (buffer.getLong(at) < 0 ? 0x1p64 : 0);
      case FLOAT32 -> buffer.getFloat(at);
      case FLOAT64 -> buffer.getDouble(at);
    };
  }
}
