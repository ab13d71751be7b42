"""The add-in's own VBA, read from the built file and run by pyopenvba's interpreter as Excel for Windows would run it.

Only the edges are stood in for: the objects that Excel gives it, the files that it looks for, and the shell.
"""

import math
import re
from pathlib import PureWindowsPath

from pyopenvba import ExcelFile
from pyopenvba.interpreter import NOTHING, HostBridge, Interpreter, VBAInt, VBAObject
from pyopenvba.interpreter._preprocess import strip_directives

from lifesim_xl.excel.addin import settings_of

_MODULES = ("xlwings", "LifeSimRibbon", "LifeSimBridge", "LifeSimDeclared", "LifeSimFunctions")
# These ask Windows or a sheet, and build no part of the command. pyopenvba's AscW overflows where VBA's is negative.
_STOOD_IN = """
Function GetConfig(configKey As String, Optional fallback As String = "") As Variant
    GetConfig = Outside.Setting(configKey, fallback)
    If GetConfig = "False" Then GetConfig = False
End Function
Function FileExists(ByVal path As String) As Boolean
    FileExists = True
End Function
Function Environ(name As String) As String
End Function
Function AscW(letter As String) As Integer
    AscW = Outside.Signed(letter)
End Function
Function CreateGUID() As String
    CreateGUID = "test"
End Function
Function WScript() As Object
    Set WScript = Outside
End Function
"""


class Thing(VBAObject):
    """Its members are the keywords: values, or functions to call."""

    def __init__(self, **members):
        self.members = {name.lower(): each for name, each in members.items()}

    def vba_get(self, name, args=(), named=None):
        found = self.members[name.lower()]
        return found(*args, **(named or {})) if callable(found) else found

    def vba_set(self, name, value, *_, **__):
        self.members[name.lower()] = value

    def vba_iterate(self):
        return iter(())


class AddIn(HostBridge):
    """`commands` are what it asked the shell to run, `timers` what it asked to be called later, `described` the
    functions that it gave help for. `chosen` is the answer to a file dialog."""

    def __init__(self, path, hwnd=0, temp="C:\\Temp"):
        self.commands, self.timers, self.described, self.chosen = [], [], [], False
        settings = settings_of(path) | {"TEMP DIR": temp}
        self.interpreter = settings.get("INTERPRETER_WIN")
        application = Thing(
            Name="Microsoft Excel",
            Path="C:\\Program Files\\Microsoft Office\\root\\Office16",
            Hwnd=str(hwnd),
            OnTime=self._on_time,
            MacroOptions=lambda **named: self.described.append(named["Macro"].rpartition("!")[2]),
            GetSaveAsFilename=lambda *_: self.chosen,
            GetOpenFilename=lambda *_: self.chosen,
            WorksheetFunction=Thing(GammaLn=math.lgamma, NormSDist=lambda z: math.erfc(-z / math.sqrt(2)) / 2),
            Workbooks=Thing(Add=lambda: self.activate("Book1")),
        )
        outside = Thing(Setting=lambda key, fallback: settings.get(key, fallback), Run=self._run, Signed=_signed)
        self.globals = {"application": application, "outside": outside, "thisworkbook": _book(path)}
        self.activate(None)
        self.vba = Interpreter(self)
        with ExcelFile(path) as file:
            for name in _MODULES:
                self.vba.add_module(_for_windows(file.get_module(name), name), name=name)
        self.vba.initialise()

    def activate(self, path):
        self.globals["activeworkbook"] = _book(path) if path else NOTHING

    def press(self, callback, tag=""):
        """Gives the command line that the ribbon's button builds."""
        self.vba.run(callback, [Thing(Tag=tag)])
        return self.commands.pop()

    def global_object(self, name):
        return self.globals[name.lower()] if name.lower() in self.globals else super().global_object(name)

    def _run(self, command, *_):
        self.commands.append(command)
        return VBAInt(0, "Long")

    def _on_time(self, when, procedure, _=None, schedule=True):
        (self.timers.append if schedule else self.timers.remove)(procedure.rpartition("!")[2])


def _signed(letter):
    return VBAInt(int.from_bytes(letter.encode("utf-16-be"), signed=True), "Integer")


def _book(path):
    where = PureWindowsPath(path)
    return Thing(Name=where.name, FullName=str(where), Path=str(where.parent), Worksheets=Thing())


def _for_windows(source, name):
    # pyopenvba cannot read a comment that follows a directive, which VBA allows.
    source = re.sub(r"^(\s*#.*?) '.*", r"\1", source.replace("\r", ""), flags=re.MULTILINE)
    source = re.sub(r"^Attribute \w+\..*", "", source, flags=re.MULTILINE)
    source = strip_directives(source, constants={"Mac": False, "Win64": True, "VBA7": True})
    if name != "xlwings":
        return source
    for function in ("GetConfig", "FileExists", "CreateGUID", "WScript"):
        source, count = re.subn(rf"^(Public )?Function {function}\(.*?^End Function", "", source, flags=re.M | re.S)
        assert count == 1, function
    return source.replace("Kill LOG_FILE", "") + _STOOD_IN
