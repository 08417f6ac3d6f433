package org.polycbf.internal.learn.auto;
final class Log { static final boolean ON=Boolean.getBoolean("log"); static double unit=1; static long it,lps,rows; static final long T=System.nanoTime();
 static void say(String f, Object... a){ if(ON) System.err.println(String.format("%6.2f ",(System.nanoTime()-T)/1e9)+String.format(f,a)); } }
