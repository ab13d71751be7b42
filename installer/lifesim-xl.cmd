@"%~dp0python\python.exe" -m lifesim_xl %*
