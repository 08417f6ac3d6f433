@echo off
rem Runs polycbf on Windows, where it has not been tested. In a checkout, run "mvn package" first.
rem JAVA_HOME chooses the JDK, and JAVA_OPTS adds options for the JVM.
setlocal

set "jar=%~dp0polycbf.jar"
if not exist "%jar%" set "jar=%~dp0cli\target\polycbf.jar"
if not exist "%jar%" goto unbuilt

set "java=java"
if defined JAVA_HOME set "java=%JAVA_HOME:"=%\bin\java.exe"
if defined JAVA_HOME if not exist "%java%" goto nojava
if not defined JAVA_HOME where /q java || goto nojava

rem The JVM's own messages would go to standard output, which belongs to the command.
"%java%" -Xlog:disable -Xlog:all=warning:stderr -XX:+DisplayVMOutputToStderr %JAVA_OPTS% -jar "%jar%" %*
exit /b %errorlevel%

:unbuilt
>&2 echo polycbf: not built yet. Run "mvn package -DskipTests" in "%~dp0".
exit /b 70

:nojava
>&2 echo polycbf: Java is missing. Install a JDK, 17 or later, and set JAVA_HOME to its folder.
exit /b 70
