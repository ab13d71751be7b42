@rem For the shortcuts, whose window would close before it could be read.
@"%~dp0python\python.exe" -m lifesim_xl %*
@pause
