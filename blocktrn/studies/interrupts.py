"""Keeps a second Ctrl-C from cutting short what the first one leaves to be done."""

import math
import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

_TIDYING_SECONDS = 10.0


@contextmanager
def one_interrupt() -> Iterator[None]:
    """Interrupts soon after the first count as that one. `timeout` sends two: to the process, and to its group.

    A handler that the program has set itself is left alone.
    """
    in_main_thread = threading.current_thread() is threading.main_thread()
    if not in_main_thread or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    deaf_until = -math.inf

    def interrupt(number: int, frame: object) -> None:
        nonlocal deaf_until
        if time.monotonic() > deaf_until:
            deaf_until = time.monotonic() + _TIDYING_SECONDS
            raise KeyboardInterrupt

    try:
        signal.signal(signal.SIGINT, interrupt)
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
