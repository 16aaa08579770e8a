@echo off
rem The Windows form of `task`: installs Deno if need be, then runs `deno task`. PowerShell finds it as ./task.
setlocal
set "root=%~dp0"
rem The versions stand once, in the other script.
for /f "usebackq tokens=1,2 delims==" %%a in ("%root%task") do (
  if "%%a"=="PINNED_DENO" set "pinned=%%b"
  if "%%a"=="OLDEST_DENO" set "oldest=%%b"
)
set DENO_NO_UPDATE_CHECK=1

call deno eval "Deno.exit(Number(Deno.version.deno.localeCompare('%oldest%', 'en', { numeric: true }) < 0))" >nul 2>nul
if not errorlevel 1 goto run

set "tools=%root%.tools\deno-%pinned%"
set platform=win32-x64
if "%PROCESSOR_ARCHITECTURE%"=="ARM64" set platform=win32-arm64
if exist "%tools%\node_modules\@deno\win32-x64\deno.exe" set platform=win32-x64
if exist "%tools%\node_modules\@deno\%platform%\deno.exe" goto pinned
echo task: installing Deno %pinned% into .tools 1>&2
call npm install --prefix "%tools%" --no-save --no-audit --no-fund --ignore-scripts --loglevel=error deno@%pinned% 1>&2
if exist "%tools%\node_modules\@deno\win32-x64\deno.exe" set platform=win32-x64
if exist "%tools%\node_modules\@deno\%platform%\deno.exe" goto pinned
echo task: Deno could not be installed from npm. Install Deno %oldest% or later and run this again. 1>&2
exit /b 3

:pinned
set "PATH=%tools%\node_modules\@deno\%platform%;%PATH%"

:run
rem Deno runs tasks in the project's folder; commands resolve relative paths against this one.
set "INIT_CWD=%CD%"
if "%~1"=="" (deno task --config "%root%deno.json") else deno task --quiet --config "%root%deno.json" %*
