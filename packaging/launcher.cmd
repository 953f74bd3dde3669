@echo off
chcp 866 >nul
title Опыт кренования
if not exist "%~dp0program\python.exe" goto packed
echo Программа запускается. В первый раз это может занять до минуты.
"%~dp0program\python.exe" -I -X "pycache_prefix=%LOCALAPPDATA%\Inclining\cache" -m inclining.cli.launch %*
if "%errorlevel%"=="0" exit /b 0
echo.
echo Программа не запустилась или остановилась из-за ошибки.
echo Если причина не названа выше, распакуйте архив заново в другую папку: возможно, часть файлов удалил антивирус.
echo Нужна 64-разрядная Windows 10 или новее. Ваши опыты не затронуты.
goto wait
:packed
echo Сначала распакуйте архив целиком: щёлкните по нему правой кнопкой и выберите "Извлечь все".
echo Затем откройте этот файл в распакованной папке.
:wait
pause
exit /b 2
