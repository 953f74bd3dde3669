@echo off
if not exist "%~dp0program\python.exe" goto packed
"%~dp0program\python.exe" -I -X "pycache_prefix=%LOCALAPPDATA%\Inclining\cache" -m inclining %*
exit /b %errorlevel%
:packed
echo Сначала распакуйте архив целиком. / Unpack the whole archive first. 1>&2
exit /b 2
