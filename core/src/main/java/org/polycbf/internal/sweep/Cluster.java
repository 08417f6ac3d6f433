package org.polycbf.internal.sweep;

import java.nio.file.Path;
import java.util.List;

/** Where a sweep runs. One that is registered as a service takes the place of local threads. */
public interface Cluster {
  /** Takes the folder that the problem's paths start from, and the files that tasks read. */
  Workers start(Path folder, List<Path> files);

  /** Shares so many threads of this JVM among the tasks. */
  static Cluster local(int threads) {
    return (folder, files) ->
        new Workers() {
          @Override
          public int capacity() {
            return threads;
          }

          @Override
          public Task.Answer run(Task task, int together) {
            return task.run(folder, (threads + together - 1) / together);
          }
        };
  }
}
