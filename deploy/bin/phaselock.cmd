@echo off
rem Runs Phaselock from an unpacked release archive. JAVA_OPTS adds to the options in jvm.options.
setlocal DisableDelayedExpansion

set "PHASELOCK_JAVA=java.exe"
if defined JAVA_HOME set "PHASELOCK_JAVA=%JAVA_HOME:"=%\bin\java.exe"
if exist "%PHASELOCK_JAVA%" goto run
if defined JAVA_HOME goto missing
where /q java.exe || goto missing

:run
"%PHASELOCK_JAVA%" "@%~dp0jvm.options" %JAVA_OPTS% -jar "%~dp0..\phaselock.jar" %*
exit /b %ERRORLEVEL%

:missing
echo phaselock: Java was not found; install Java 17 or later, or set JAVA_HOME 1>&2
exit /b 1
