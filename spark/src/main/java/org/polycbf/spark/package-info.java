/**
 * Runs a sweep's tasks on Apache Spark. The jar's main class is the ordinary command, which finds
 * {@link org.polycbf.spark.SparkCluster} as a service. Only the driver touches the output folder.
 */
package org.polycbf.spark;
