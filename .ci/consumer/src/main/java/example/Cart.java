package example;

import org.polycbf.Polycbf;
import org.polycbf.Problem;
import org.polycbf.Result;
import org.polycbf.runtime.Status;

/** Learns a safe set for a cart between two walls, and filters a push at the wall. */
public final class Cart {
  private Cart() {}

  public static void main(String[] args) {
    Problem problem =
        Problem.builder()
            .state("p", -1, 1)
            .state("v", -2, 2)
            .input("a", -1, 1)
            .rate("p", "v")
            .rate("v", "a")
            .build();
    Result result = Polycbf.learn(problem);

    double[] safe = new double[1];
    Status status = result.filter().apply(new double[] {0.5, 0.9}, new double[] {1}, safe);
    System.out.println(result.status() + " " + status + " " + (safe[0] < 1));
  }
}
