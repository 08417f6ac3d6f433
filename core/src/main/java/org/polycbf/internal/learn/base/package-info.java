/** What every learner takes and gives. */
package org.polycbf.internal.learn.base;
