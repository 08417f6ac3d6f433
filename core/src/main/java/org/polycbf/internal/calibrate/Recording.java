package org.polycbf.internal.calibrate;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import org.polycbf.BadInputException;
import org.polycbf.internal.calibrate.track.Row;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;

/** A log's rows, kept for replay. Beyond one block they are in a temporary file. */
final class Recording implements AutoCloseable {
  private static final int BLOCK_BYTES = 1 << 18;

  private final Row row;
  private final int perBlock;
  private final ByteBuffer bytes;
  private final DoubleBuffer block;
  private final Deadline deadline;
  private @Nullable FileChannel file;
  private long size;
  private long loaded;
  private boolean unsaved;

  Recording(Model model, Deadline deadline) {
    this.deadline = deadline;
    row = new Row(model);
    perBlock = BLOCK_BYTES / (Double.BYTES * row.size());
    bytes = ByteBuffer.allocateDirect(perBlock * row.size() * Double.BYTES);
    block = bytes.order(ByteOrder.nativeOrder()).asDoubleBuffer();
  }

  long size() {
    return size;
  }

  /** Adds a row. All are added before any is asked for. */
  void add(Row next) {
    if (!block.hasRemaining()) {
      save();
      loaded++;
      block.clear();
    }
    next.write(block);
    unsaved = true;
    size++;
  }

  /**
   * Returns a row, which lasts until the next call.
   *
   * @throws CancellationException once the deadline has passed
   */
  Row get(long index) {
    if (index % 64 == 0 && deadline.passed()) {
      throw new CancellationException();
    }
    if (index / perBlock != loaded) {
      save();
      loaded = index / perBlock;
      transfer(false);
    }
    row.read(block.position((int) (index % perBlock) * row.size()));
    return row;
  }

  private void save() {
    if (unsaved) {
      transfer(true);
      unsaved = false;
    }
  }

  private void transfer(boolean writing) {
    try {
      if (file == null) {
        file =
            FileChannel.open(
                Files.createTempFile("polycbf-", ".rows"), READ, WRITE, DELETE_ON_CLOSE);
      }
      file.position(loaded * bytes.capacity());
      bytes.clear();
      while (bytes.hasRemaining()) {
        if ((writing ? file.write(bytes) : file.read(bytes)) < 0) {
          throw new EOFException("the file was cut short");
        }
      }
    } catch (ClosedByInterruptException e) {
      throw new CancellationException();
    } catch (IOException e) {
      throw failure(e);
    }
  }

  @Override
  public void close() {
    try {
      if (file != null) {
        file.close();
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private static BadInputException failure(IOException cause) {
    return Place.of(System.getProperty("java.io.tmpdir"))
        .error("cannot keep the log's rows here: " + cause.getMessage(), cause);
  }
}
