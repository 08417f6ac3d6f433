package org.polycbf.internal.calibrate;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import org.polycbf.BadInputException;
import org.polycbf.internal.calibrate.log.Log;
import org.polycbf.internal.calibrate.track.Row;
import org.polycbf.internal.calibrate.track.Timeline;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.problem.Definition;

/** Holds one problem against one log. Another thread may ask how far it has come. */
public final class Calibrator {
  private static final int MOST_SWEEPS = 20;

  /**
   * How far the work has come.
   *
   * @param checked the problem that the log was held against: the user's, with any fitted values
   * @param complete whether the findings are those of the whole log
   * @param revised the problem that explains the log, once that is known
   * @param obstacle why there is no such problem, or empty text
   * @param varying whether the inputs were let change between rows
   */
  public record Outcome(
      Definition checked,
      Tally.Findings findings,
      boolean complete,
      Optional<Revision> revised,
      String obstacle,
      String unit,
      boolean varying) {}

  private final List<String> fit;
  private final double margin;
  private final OptionalDouble gap;
  private final Deadline deadline;
  private Revision problem;
  private Tally tally;
  private @Nullable Revision revised;
  private String obstacle = "";
  private String unit = "line";
  private boolean varying;
  private boolean complete;

  /**
   * Refuses settings that do not suit the problem, before any long work.
   *
   * @param gap the longest step between rows that is not a gap, unless the log is to show that
   * @param varying whether the inputs may change between rows
   */
  public Calibrator(
      Revision problem,
      List<String> fit,
      double margin,
      OptionalDouble gap,
      boolean varying,
      Deadline deadline) {
    this.problem = problem;
    this.fit = fit.stream().map(String::strip).distinct().toList();
    this.margin = margin;
    this.gap = gap;
    this.varying = varying;
    this.deadline = deadline;
    Fit.check(problem.problem(), this.fit);
    if (!(margin >= 1 && Double.isFinite(margin))) {
      throw Place.of("--margin").error("it must be at least 1, not " + Decimals.text(margin));
    }
    tally = new Tally(problem.problem().written().model());
  }

  public synchronized Outcome outcome() {
    return new Outcome(
        problem.problem(),
        tally.findings(),
        complete,
        Optional.ofNullable(revised),
        obstacle,
        unit,
        varying);
  }

  /**
   * Does the work, or as much as the deadline allows.
   *
   * @param revise whether to go on past the first contradiction, and find what explains the log
   * @param alarm is run at the first contradiction
   */
  public void run(Log log, boolean revise, Runnable alarm) {
    synchronized (this) {
      unit = log.unit();
    }
    try (Recording rows = new Recording(model(), deadline)) {
      if (!read(log, rows, revise, alarm)) {
        return;
      }
      if (!fit.isEmpty()) {
        Revision fitted = problem.withParameters(Fit.of(problem.problem(), fit, rows));
        synchronized (this) {
          problem = fitted;
          tally = new Tally(model());
        }
        replay(rows, tally);
      }
      Tally.Findings findings = tally.findings();
      if (findings.checked() + findings.lost() == 0) {
        throw log.tooShort();
      }
      synchronized (this) {
        complete = true;
        revised = findings.contradicted() == 0 ? problem : null;
      }
      if (findings.contradicted() > 0) {
        widen(rows);
      }
    } catch (CancellationException stopped) {
      // The outcome says how far it came.
    }
  }

  private Model model() {
    return problem.problem().written().model();
  }

  /** Tells whether it read to the end. */
  private boolean read(Log log, Recording rows, boolean revise, Runnable alarm) {
    Timeline timeline = new Timeline(model(), gap);
    for (long count = 0; log.next(); count++) {
      if (count == 0 && (varying || log.isSimulated())) {
        timeline.letInputsVary();
      }
      String fault = timeline.fault(log.time());
      if (fault != null) {
        throw log.error(fault);
      }
      Row row = timeline.next(log.number(), log.time(), log.values, log.rounding);
      if (revise || !fit.isEmpty()) {
        rows.add(row);
      }
      if (fit.isEmpty() && tally.add(row).isPresent()) {
        alarm.run();
        if (!revise) {
          return false;
        }
      }
      if (count % 64 == 0 && deadline.passed()) {
        return false;
      }
    }
    synchronized (this) {
      varying = timeline.hasVaried();
    }
    return true;
  }

  private static void replay(Recording rows, Tally tally) {
    for (long at = 0; at < rows.size(); at++) {
      tally.add(rows.get(at));
    }
  }

  /** The new problem is read back from its text, and held against the whole log. */
  private void widen(Recording rows) {
    Widening search = new Widening(model(), rows);
    OptionalLong hopeless = search.search();
    for (int sweep = 0; sweep < MOST_SWEEPS && hopeless.isEmpty(); sweep++) {
      Revision wider;
      try {
        // The search checks a model of another form, so at a margin of 1 it can be a hair short.
        wider = problem.widened(search, margin * (1 + 0.002 * sweep * sweep));
      } catch (BadInputException e) {
        giveUp("the wider problem is not valid: " + e.getMessage());
        return;
      }
      Tally check = new Tally(wider.problem().written().model());
      replay(rows, check);
      Tally.Findings findings = check.findings();
      if (findings.lost() > tally.findings().lost()) {
        hopeless = OptionalLong.of(findings.firstLost());
      } else if (findings.contradicted() == 0) {
        synchronized (this) {
          revised = wider;
        }
        return;
      } else {
        hopeless = search.sweep();
      }
    }
    giveUp(
        hopeless.isPresent()
            ? "no disturbance explains " + unit + " " + hopeless.getAsLong()
            : "the search for wider disturbances did not settle");
  }

  private synchronized void giveUp(String reason) {
    obstacle = reason;
  }
}
