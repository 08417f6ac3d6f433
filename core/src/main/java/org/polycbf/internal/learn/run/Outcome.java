package org.polycbf.internal.learn.run;

import java.util.List;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.search.Answer;

/** What a learner ends with. */
public sealed interface Outcome {
  /** What the prover said of each piece of its best set. */
  record Found(List<Answer> answers) implements Outcome {
    public Found(Answer answer) {
      this(List.of(answer));
    }

    public List<Barrier> pieces() {
      return answers.stream().map(answer -> answer.claim().barrier()).toList();
    }

    /** Returns the first piece. */
    public Barrier barrier() {
      return answer().claim().barrier();
    }

    /** Returns the answer for the first piece. */
    public Answer answer() {
      return answers.get(0);
    }
  }

  /** No set, and the likely cause. */
  record None(String reason) implements Outcome {
    public static final None OUT_OF_TIME =
        new None("time ran out before any set was proved. Try a longer time limit.");
  }
}
