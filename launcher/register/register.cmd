@echo off
rem For scripts that name this file with its extension.
"%~dp0rectify-register.exe" %*
exit /b %errorlevel%
