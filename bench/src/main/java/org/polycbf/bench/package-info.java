/** Times the safety filter. {@link org.polycbf.bench.FilterTable} is the entry point. */
package org.polycbf.bench;
