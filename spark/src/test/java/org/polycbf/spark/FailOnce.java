package org.polycbf.spark;

import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.spark.TaskContext;
import org.apache.spark.api.plugin.DriverPlugin;
import org.apache.spark.api.plugin.ExecutorPlugin;
import org.apache.spark.api.plugin.SparkPlugin;
import org.apache.spark.util.TaskCompletionListener;

/** Makes the first task fail as it ends, and says when Spark tries a task again. */
public final class FailOnce implements SparkPlugin {
  static final String RETRIED = "a task is on its second attempt";

  @Override
  public DriverPlugin driverPlugin() {
    return null;
  }

  @Override
  public ExecutorPlugin executorPlugin() {
    AtomicBoolean first = new AtomicBoolean(true);
    TaskCompletionListener fail =
        context -> {
          throw new IllegalStateException("a planned failure");
        };
    return new ExecutorPlugin() {
      @Override
      public void onTaskStart() {
        if (first.getAndSet(false)) {
          TaskContext.get().addTaskCompletionListener(fail);
        }
        if (TaskContext.get().attemptNumber() == 1) {
          System.err.println(RETRIED);
        }
      }
    };
  }
}
