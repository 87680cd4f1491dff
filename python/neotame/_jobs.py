"""Waits for the compiled part's work in short steps, between which Python sees to Ctrl-C."""

from __future__ import annotations

import math
import time
from collections.abc import Generator
from contextlib import closing
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    from ._core import Job

Report = TypeVar("Report")

STEP = 0.05
# A search ends at once when it is stopped, but a translation does not, and is left behind after this long.
GRACE = 0.3


class Clock:
    """The time of one call."""

    def __init__(self, timeout: float | None = None) -> None:
        if timeout is not None and not timeout >= 0:
            raise ValueError(f"`timeout` is a number of seconds from 0 up, not {timeout}")
        self.start = time.monotonic()
        self.limit = math.inf if timeout is None else float(timeout)

    def spent(self) -> float:
        return time.monotonic() - self.start

    def left(self) -> float:
        return max(0.0, self.limit - self.spent())

    def follow(self, job: Job[Report]) -> Generator[tuple[bool, Report], None, None]:
        """Each report, and whether it is the last. Raises `TimeoutError` if the job outlasts the time."""
        patience = GRACE
        try:
            while True:
                report = job.poll(STEP)
                if report is not None:
                    yield report
                    if report[0]:
                        return
                elif self.spent() > self.limit + GRACE:
                    patience = 0
                    raise TimeoutError(f"the time-out of {self.limit:g} s has passed")
        finally:
            job.close(patience)

    def wait(self, job: Job[Report]) -> Report:
        """What the job makes."""
        with closing(self.follow(job)) as reports:
            return next(report for is_last, report in reports if is_last)
