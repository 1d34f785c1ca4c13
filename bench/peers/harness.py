"""The Python side of the protocol in src/peer.rs."""

import math
import sys
import time
from collections.abc import Callable
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

Result = TypeVar("Result")


class Job:
    def __init__(self) -> None:
        self.algorithm, budget, runs, *paths = sys.argv[1:]
        self.budget, self.runs = float(budget), int(runs)
        self.inputs = [np.fromfile(path, dtype=np.float64) for path in paths]

    def report(self, work: Callable[[], Result], flatten: Callable[[Result], ArrayLike]) -> None:
        """Times `work`, then reports the least time and what `flatten` makes of its result."""
        least, spent, runs = math.inf, 0.0, 0
        while True:
            start = time.perf_counter()
            result = work()
            seconds = time.perf_counter() - start
            least, spent, runs = min(least, seconds), spent + seconds, runs + 1
            if spent >= self.budget * (1 if runs >= self.runs else 10):
                break
            del result  # Freed off the clock.
        sys.stdout.buffer.write(np.append(least, flatten(result)).tobytes())
