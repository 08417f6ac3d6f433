package org.polycbf.cli.bridge;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.polycbf.internal.service.NamedRange;
import org.polycbf.internal.service.ResultHandle;

/** Gives the compiled filter a result's numbers. */
public final class FilterTables {
  private FilterTables() {}

  /** Takes {@code proved} or {@code any}, and then result files. */
  public static void main(String[] args) {
    boolean onlyProved = args[0].equals("proved");
    Stream<ResultHandle> results = Stream.of(args).skip(1).map(Path::of).map(ResultHandle::read);
    Hosted.print(Map.of("filters", results.map(result -> tables(result, onlyProved)).toList()));
  }

  private static Map<String, Object> tables(ResultHandle result, boolean onlyProved) {
    if (onlyProved) {
      result.provedFilter("allow_unproved=True");
    }
    double[] numbers = result.packedFilter();
    ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * numbers.length);
    bytes.order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer().put(numbers);
    return Map.of(
        "numbers", Base64.getEncoder().encodeToString(bytes.array()),
        "states", ranges(result.problem().states()),
        "inputs", ranges(result.problem().inputs()));
  }

  private static List<List<Object>> ranges(List<NamedRange> ranges) {
    return ranges.stream().map(r -> List.<Object>of(r.name(), r.low(), r.high())).toList();
  }
}
