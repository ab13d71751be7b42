"""What Excel calls, and what connects Excel to this Python: the button, the functions and the add-in.

The add-in imports this before anything else, since it makes xlwings safe to import.
"""

from .start_up import find_conda_dlls, spare_excel_on_exit

find_conda_dlls()
spare_excel_on_exit()
