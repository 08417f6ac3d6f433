/**
 * The HTML report. {@link org.polycbf.cli.report.ReportPage} writes its words and tables, which
 * need no script. {@code ScriptData} gathers the numbers from which the scripts among this
 * package's resources draw any slice, with d3.
 */
package org.polycbf.cli.report;
