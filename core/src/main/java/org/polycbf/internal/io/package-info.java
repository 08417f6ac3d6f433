/**
 * Text in and bytes out, with errors fit for users.
 *
 * <p>Text is read whole by {@link org.polycbf.internal.io.TextFile} or streamed by {@link
 * org.polycbf.internal.io.Lines}, every CSV is read by {@link org.polycbf.internal.io.Table}, and
 * all files are written by {@link org.polycbf.internal.io.AtomicFile}. YAML and JSON both become a
 * tree of {@link org.polycbf.internal.io.Node}s, which keep numbers as they were written and know
 * their line.
 */
package org.polycbf.internal.io;
