package org.polycbf.internal.result;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.List;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.problem.Alphas;

/**
 * The answer to one scan, as {@code follow} prints it.
 *
 * @param scan counted from 1
 * @param reason why there is no set; otherwise empty
 * @param pose empty if the scan could not be read
 */
public record ScanReport(
    long scan,
    String status,
    String reason,
    boolean spoilt,
    Alpha alpha,
    double volume,
    double[] pose,
    double milliseconds,
    List<Barrier> pieces) {

  /** Returns one line of JSON. Alpha and the pieces are as in a result file. */
  public String json() {
    String place = Arrays.stream(pose).mapToObj(Decimals::text).collect(joining(", ", "[", "]"));
    String sets = pieces.stream().map(ResultWriter::piece).collect(joining(", ", "[", "]"));
    return ("{\"scan\": " + scan)
        + (", \"status\": " + ResultWriter.string(status))
        + (reason.isEmpty() ? "" : ", \"reason\": " + ResultWriter.string(reason))
        + (", \"spoilt\": " + spoilt)
        + (", \"pose\": " + (pose.length == 0 ? "null" : place))
        + (", \"milliseconds\": " + Decimals.text(milliseconds, 4))
        + (", \"volume\": " + Decimals.text(volume))
        + (", \"alpha\": " + ResultWriter.scalar(Alphas.text(alpha)))
        + (", \"pieces\": " + sets.lines().map(String::strip).collect(joining()))
        + "}\n";
  }
}
