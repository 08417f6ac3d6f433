package org.polycbf.internal.sweep;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.polycbf.BadInputException;
import org.polycbf.internal.io.AtomicFile;
import org.polycbf.internal.io.Json;
import org.polycbf.internal.io.Sha256;
import org.polycbf.internal.problem.SensorFile;
import org.polycbf.internal.result.Certificate;
import org.polycbf.internal.result.ResultFile;

/** Gets tasks answered: from the store if they were answered before, and else by the workers. */
final class TaskRunner {
  private static final String NOT_PROVED = "not proved\n";

  /**
   * A task, and what to do with its reply. That is called on the thread that runs the batch.
   *
   * @param question spells out everything that the answer depends on
   */
  record Job(Task task, String question, Consumer<Reply> then) {}

  /**
   * An answer, read.
   *
   * @param stored whether an earlier run found it
   */
  record Reply(Optional<Certificate> result, String error, boolean stored) {}

  private final Path store;
  private final Workers workers;
  private final List<SensorFile> sensors;

  /** Takes the folder of stored answers, and the sensor files that results are to name. */
  TaskRunner(Path store, Workers workers, List<SensorFile> sensors) {
    this.store = store;
    this.workers = workers;
    this.sensors = sensors;
  }

  void run(List<Job> jobs) {
    List<Job> open = new ArrayList<>();
    for (Job job : jobs) {
      recall(job).ifPresentOrElse(job.then(), () -> open.add(job));
    }
    if (!open.isEmpty()) {
      dispatch(open);
    }
  }

  private void dispatch(List<Job> jobs) {
    int together = Math.min(jobs.size(), workers.capacity());
    ExecutorService pool = Executors.newFixedThreadPool(together);
    try {
      CompletionService<Map.Entry<Job, Task.Answer>> done = new ExecutorCompletionService<>(pool);
      for (Job job : jobs) {
        var unused = done.submit(() -> Map.entry(job, workers.run(job.task(), together)));
      }
      for (int left = jobs.size(); left > 0; left--) {
        Map.Entry<Job, Task.Answer> next = done.take().get();
        next.getKey().then().accept(keep(next.getKey(), next.getValue()));
      }
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException fault ? fault : new IllegalStateException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("the sweep was interrupted", e);
    } finally {
      pool.shutdownNow();
    }
  }

  private Reply keep(Job job, Task.Answer answer) {
    if (!answer.result().isEmpty()) {
      Certificate result = local(ResultFile.parse(answer.result(), "a task's result"));
      ResultFile.write(result, file(job));
      return new Reply(Optional.of(result), "", false);
    }
    if (answer.error().isEmpty()) {
      AtomicFile.write(file(job), out -> out.write(NOT_PROVED.getBytes(UTF_8)));
    }
    return new Reply(Optional.empty(), answer.error(), false);
  }

  private Optional<Reply> recall(Job job) {
    Path file = file(job);
    if (!Files.isRegularFile(file)) {
      return Optional.empty();
    }
    try {
      String text = ResultFile.readText(file);
      if (text.equals(NOT_PROVED) && job.task().offer() != null) {
        return Optional.of(new Reply(Optional.empty(), "", true));
      }
      Certificate result = ResultFile.parse(text, file);
      // Reading changes the status of a result that was edited.
      String status = Json.parse(text, "").table("a result").get("status").text("a status");
      return status.equals(ResultFile.word(result.status()))
          ? Optional.of(new Reply(Optional.of(local(result)), "", true))
          : Optional.empty();
    } catch (BadInputException damaged) {
      return Optional.empty();
    }
  }

  /** Makes a result name this machine's sensor files, which tasks and questions check by hash. */
  private Certificate local(Certificate result) {
    return result.withSensorFiles(sensors);
  }

  private Path file(Job job) {
    return store.resolve(Sha256.of(job.question().getBytes(UTF_8)));
  }
}
