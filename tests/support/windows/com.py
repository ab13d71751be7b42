"""Plain Python objects, served over real COM as Excel serves its own."""

import ctypes
import inspect
import tempfile
import uuid
from functools import cache
from pathlib import Path

import pythoncom
import pywintypes
import winerror
from win32com.client import VARIANT
from win32com.server import util
from win32com.server.exception import COMException
from win32com.server.policy import BasicWrapPolicy

EMPTY = VARIANT(pythoncom.VT_EMPTY, None)
_MEMBERS = ["Item"]  # a member's id is its place, and 0 is the default one


class Served:
    """Its members that start with a capital are what COM sees.

    With an `interface` id it has type information too, which pywin32 needs for named arguments, and xlwings to know
    a range.
    """

    interface = None

    def __init__(self, **members):
        vars(self).update(members)


def _id_of(name):
    if name not in _MEMBERS:
        _MEMBERS.append(name)
    return _MEMBERS.index(name)


def _has(target, name):
    return name[0].isupper() and (name in vars(target) or hasattr(type(target), name))


class _Policy(BasicWrapPolicy):
    def _wrap_(self, target):
        super()._wrap_(target)
        self._obj_ = target

    def _getdispid_(self, name, _):
        if not _has(self._obj_, name):
            raise COMException(scode=winerror.DISP_E_UNKNOWNNAME)
        return _id_of(name)

    def _GetTypeInfoCount_(self):
        return int(bool(self._obj_.interface))

    def _GetTypeInfo_(self, *_):
        if not self._obj_.interface:
            raise COMException(scode=winerror.DISP_E_BADINDEX)
        return 0, _type_information(type(self._obj_))

    def _invokeex_(self, member_id, _, flags, arguments, *__):
        try:
            return self._call(member_id, flags, arguments)
        except COMException:
            raise
        except Exception as error:  # xlwings would take one with no code for a busy Excel, and try for ever
            raise refusal(repr(error)) from error

    def _call(self, member_id, flags, arguments):
        target = self._obj_
        if member_id == pythoncom.DISPID_NEWENUM:
            return util.NewEnum([served(each) for each in target.items])
        if not _has(target, name := _MEMBERS[member_id]):
            raise COMException(scode=winerror.DISP_E_MEMBERNOTFOUND)
        arguments = [util.unwrap(each) if _is_object(each) else each for each in arguments]
        if flags & pythoncom.DISPATCH_PROPERTYPUT:
            return setattr(target, name, arguments[-1])
        found = getattr(target, name)
        if inspect.ismethod(found):
            # pywin32 first tries every name as a property.
            if not (arguments or flags & pythoncom.DISPATCH_METHOD):
                raise COMException(scode=winerror.DISP_E_MEMBERNOTFOUND)
            found = found(*arguments)
        # A bare tuple would be taken for a result with its by-reference arguments.
        return (served(found) if isinstance(found, Served) else found,)


def _is_object(value):
    return isinstance(value, pythoncom.TypeIIDs[pythoncom.IID_IDispatch])


def served(target):
    return util.wrap(target, usePolicy=_Policy)


def refusal(reason):
    return COMException(reason, winerror.DISP_E_EXCEPTION)


@cache
def _type_information(kind):
    """Only the methods that are called with named arguments need be in it."""
    path = str(Path(tempfile.mkdtemp()) / "stand-in.tlb")
    library = pythoncom.CreateTypeLib2(pythoncom.SYS_WIN32, path)
    library.SetGuid(pywintypes.CreateGuid())
    library.SetName("StandIn")
    info = library.CreateTypeInfo(kind.__name__, pythoncom.TKIND_DISPATCH)
    info.SetGuid(pywintypes.IID(kind.interface))
    for index, name in enumerate(getattr(kind, "named", ())):
        parameters = list(inspect.signature(getattr(kind, name)).parameters)[1:]
        method = pythoncom.FUNCDESC()
        method.memid, method.funckind, method.invkind = _id_of(name), pythoncom.FUNC_DISPATCH, pythoncom.INVOKE_FUNC
        method.callconv, method.rettype = 4, (pythoncom.VT_VARIANT, 0, None)
        method.args = ((pythoncom.VT_VARIANT, pythoncom.PARAMFLAG_FIN, None),) * len(parameters)
        info.AddFuncDesc(index, method)
        info.SetFuncAndParamNames(index, (name, *parameters))
    info.LayOut()
    return info.QueryInterface(pythoncom.IID_ITypeInfo)


def for_a_window(target):
    """Gives the handler of WM_GETOBJECT, by which other programs reach Excel's objects."""
    interface, pointer = uuid.UUID(str(pythoncom.IID_IDispatch)).bytes_le, ctypes.c_void_p()
    extract = ctypes.PyDLL(pythoncom.__file__).PyCom_InterfaceFromPyObject
    extract(ctypes.py_object(served(target)), interface, ctypes.byref(pointer), 0)
    marshal = ctypes.windll.oleacc.LresultFromObject
    marshal.restype = ctypes.c_ssize_t
    return lambda _, __, flags, ___: marshal(interface, ctypes.c_size_t(flags), pointer)
