@echo off
rem Tells the Vulkan loader, for the current user, where Rectify's manifests are. Run it again after moving the folder.
setlocal DisableDelayedExpansion
set "KEY=HKCU\Software\Khronos\Vulkan"
for %%F in ("%~dp0..\share\vulkan") do set "MANIFESTS=%%~fF"

if /i "%~1"=="add" goto add
if /i "%~1"=="remove" goto remove
echo Usage: rectify-register add, or rectify-register remove 1>&2
exit /b 2

:add
if not exist "%MANIFESTS%\implicit_layer.d\VkLayer_rectify.@RECTIFY_BITS@.json" goto missing
call :addOne 64
if errorlevel 1 exit /b 1
call :addOne 32
if errorlevel 1 exit /b 1
echo Rectify is registered. Set ENABLE_RECTIFY=1 for a program to turn it on.
exit /b 0

:addOne
set "NAME=VkLayer_rectify.%1.json"
if not exist "%MANIFESTS%\implicit_layer.d\%NAME%" exit /b 0
reg add "%KEY%\ImplicitLayers" /v "%MANIFESTS%\implicit_layer.d\%NAME%" /t REG_DWORD /d 0 /f >nul
if errorlevel 1 exit /b 1
reg add "%KEY%\ExplicitLayers" /v "%MANIFESTS%\explicit_layer.d\%NAME%" /t REG_DWORD /d 0 /f >nul
if errorlevel 1 exit /b 1
exit /b 0

:remove
call :removeOne 64
call :removeOne 32
echo Rectify is no longer registered from this folder.
exit /b 0

:removeOne
set "NAME=VkLayer_rectify.%1.json"
reg delete "%KEY%\ImplicitLayers" /v "%MANIFESTS%\implicit_layer.d\%NAME%" /f >nul 2>&1
reg delete "%KEY%\ExplicitLayers" /v "%MANIFESTS%\explicit_layer.d\%NAME%" /f >nul 2>&1
exit /b 0

:missing
echo The manifests are not in "%MANIFESTS%". Keep the package's folders together. 1>&2
exit /b 1
