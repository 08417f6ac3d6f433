package org.polycbf;

import java.util.List;
import org.polycbf.internal.service.FollowService;
import org.polycbf.runtime.SafetyFilter;
import org.polycbf.runtime.Status;

/**
 * Keeps a proved safe set around a robot as its laser scans arrive. Lengths are in metres, and
 * angles in radians, anticlockwise.
 *
 * <p>One thread calls {@link #update}, and one, which may be another, uses the {@link #filter}. A
 * set is proved against what the scans so far show, as if it stood still, and against the problem.
 */
public final class Follower {
  /** How to read a scan's ranges, with the meanings of a ROS {@code LaserScan}. It is immutable. */
  public static final class Laser {
    private final FollowService.Beams beams;

    /**
     * Describes evenly spaced beams. {@link Follower#update} checks the values.
     *
     * @param angleMin radians from the laser's heading to the first beam
     * @param angleIncrement radians from each beam to the next; it may be negative, but not zero
     * @param rangeMin metres, from zero up; a shorter reading shows nothing
     * @param rangeMax metres, above {@code rangeMin}; a longer reading shows nothing
     */
    public Laser(double angleMin, double angleIncrement, double rangeMin, double rangeMax) {
      beams = new FollowService.Beams(angleMin, angleIncrement, rangeMin, rangeMax);
    }
  }

  /** What one scan led to. It is immutable. */
  public static final class Update {
    private final Result result;
    private final boolean spoilt;

    private Update(Result result, boolean spoilt) {
      this.result = result;
      this.spoilt = spoilt;
    }

    /**
     * Returns {@link Verdict#PROVED} with a set that holds the state, or {@link Verdict#NONE} with
     * the reason. It does not store the scans, so verifying it again checks the problem alone.
     */
    public Result result() {
      return result;
    }

    /**
     * Tells whether the set in use was {@linkplain Follower#isSpoilt spoilt} once the scan was in.
     */
    public boolean spoilt() {
      return spoilt;
    }
  }

  private final FollowService following;

  /**
   * Starts with nothing known to be free. The problem's starts are ignored.
   *
   * @param problem the robot's model, its limits and any fixed obstacles
   * @param axes the two states that are the robot's position, in the frame of the scans' poses
   * @param radius the distance to keep from all that was not seen to be free
   * @param clear vouches that the disc of this radius about the laser is free, but for its returns.
   *     A laser that does not see all round needs it to be above the radius.
   * @throws BadInputException if the axes are not two different states that do not wrap, a length
   *     is not from 0 to 1e6, or a sensor file of the problem cannot be used
   */
  public Follower(Problem problem, List<String> axes, double radius, double clear) {
    following = new FollowService(problem.handle(), axes, radius, clear);
  }

  /**
   * Takes in a scan, checks the set in use against it, and learns a new set for the filter. The
   * arrays are not kept.
   *
   * @param laser the directions and limits of the beams
   * @param ranges at least one, and one for each beam. Negative infinity is an object too close to
   *     measure, and NaN or positive infinity shows nothing.
   * @param pose the laser's x, y and yaw when it took the scan
   * @param state the finite state that the new set must contain, in the problem's order and units
   * @throws BadInputException if an argument cannot be used; the scan is then passed over
   */
  public Update update(Laser laser, double[] ranges, double[] pose, double[] state) {
    FollowService.Update answer = following.update(laser.beams, ranges, pose, state);
    return new Update(new Result(answer.result()), answer.spoilt());
  }

  /**
   * Returns this follower's one filter. It takes the newest set at the first call whose state that
   * set holds, with room for any noise and delay, and without waiting or allocating. Before it has
   * a set, and while its set is spoilt, it gives {@link Status#RECOVERING} and the problem's
   * fallback input, filtered by the spoilt set.
   */
  public SafetyFilter filter() {
    return following.filter();
  }

  /**
   * Tells whether a scan has shown an obstacle too near the set in use: the one that the filter
   * took last, or the newest if it has taken none. That ends when it takes another. Any thread may
   * ask, and the answer changes before {@link #update} starts to learn.
   */
  public boolean isSpoilt() {
    return following.isSpoilt();
  }
}
