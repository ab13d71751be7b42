"""The command line. Its imports wait inside `main`, where Ctrl-C is caught."""

import gc
import io
import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from types import FrameType

_INTERRUPTED = "lifesim-xl: Interrupted. No workbook was left half written."


def main(argv: "Sequence[str] | None" = None) -> int:
    """Exit status: 0 done, 2 bad input, 1 anything else."""
    try:
        import signal
        import threading

        if threading.current_thread() is not threading.main_thread() or (
            signal.getsignal(signal.SIGINT) is not signal.default_int_handler
        ):
            return _run_command(argv)
        signal.signal(signal.SIGINT, _interrupt)
        try:
            return _run_command(argv)
        finally:
            signal.signal(signal.SIGINT, signal.default_int_handler)
    except KeyboardInterrupt:
        print(_INTERRUPTED, file=sys.stderr)
        return 1
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1


def _run_command(argv: "Sequence[str] | None") -> int:
    # The imports and a table's cells make many objects and little garbage. Looking for it took a tenth of a short run.
    gc.set_threshold(100_000)
    from .arguments import parse_arguments
    from .commands import COMMANDS, guarded

    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Redirected on Windows, it would be in a code page that may lack the letters of a user's names.
            is_ours_to_choose = sys.platform == "win32" and not (stream.isatty() or os.environ.get("PYTHONIOENCODING"))
            stream.reconfigure(encoding="utf-8" if is_ours_to_choose else None, errors="backslashreplace")
    options = parse_arguments(argv)
    status = guarded(lambda: COMMANDS[options.command](options))
    sys.stdout.flush()
    return status


def _interrupt(_: int, frame: "FrameType | None") -> None:
    """During an import, leave at once: a library may swallow the exception, or report it as a broken installation.

    Nothing is imported while a file is being saved.
    """
    while frame and not frame.f_code.co_filename.startswith("<frozen importlib"):
        frame = frame.f_back
    if frame is None:
        raise KeyboardInterrupt
    try:
        print(_INTERRUPTED, file=sys.stderr, flush=True)
        sys.stdout.flush()
    finally:
        os._exit(1)
