package org.polycbf.spark;

import java.nio.file.Path;
import java.util.List;
import org.apache.spark.SparkConf;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.polycbf.internal.sweep.Cluster;
import org.polycbf.internal.sweep.Task;
import org.polycbf.internal.sweep.Workers;

/** Makes each task a Spark job of its own, so that its answer comes back as soon as it is found. */
public final class SparkCluster implements Cluster {
  /** Each waiting job costs the driver a thread. */
  private static final int MOST_JOBS = 2048;

  @Override
  public Workers start(Path folder, List<Path> files) {
    SensorArchive archive = SensorArchive.pack(folder, files);
    JavaSparkContext spark = new JavaSparkContext(new SparkConf());
    Broadcast<byte[]> zip = spark.broadcast(archive.zip());
    return new Workers() {
      @Override
      public int capacity() {
        return MOST_JOBS;
      }

      @Override
      public Task.Answer run(Task task, int together) {
        spark.setJobDescription((task.offer() == null ? "learn " : "prove ") + task.values());
        return submit(spark, task, zip, archive.folder());
      }

      @Override
      public void close() {
        spark.close();
      }
    };
  }

  /** The data are plain strings and bytes, which any serializer that the site chose can carry. */
  private static Task.Answer submit(
      JavaSparkContext spark, Task task, Broadcast<byte[]> zip, String folder) {
    String[] answer =
        spark
            .parallelize(List.of(folder), 1)
            .map(home -> execute(task, new SensorArchive(zip.value(), home)))
            .first();
    return new Task.Answer(answer[0], answer[1]);
  }

  private static String[] execute(Task task, SensorArchive archive) {
    int threads = Math.max(1, TaskContext.get().cpuAmount().intValue());
    Task.Answer answer = archive.open(folder -> task.run(folder, threads));
    return new String[] {answer.result(), answer.error()};
  }
}
