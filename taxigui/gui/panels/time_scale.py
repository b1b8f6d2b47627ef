"""Where each time lies on the slider."""

import numpy as np
from numpy.typing import NDArray

_EVEN_UP_TO_S, _BIN_S = 3 * 3600, 900
_QUIET_SHARE, _LEAST_WIDTH = 0.3, 0.06
_MOST_EMPTY = 0.25  # the room of all the empty bins, against that of the others


class TimeScale:
    """A long plan's quiet hours are squeezed, so that a few stray flights leave the room to the rest.

    A place is in seconds, and is the time itself where nothing is squeezed.
    """

    def __init__(
        self, start_s: float = 0, end_s: float = 0, flights_s: NDArray[np.float64] | None = None
    ) -> None:
        self._times = self._places = np.array([start_s, end_s], float)
        if flights_s is not None and end_s - start_s > _EVEN_UP_TO_S:
            self._times = np.linspace(start_s, end_s, min(round((end_s - start_s) / _BIN_S), 1000) + 1)
            counts = np.histogram(flights_s, self._times)[0]
            busy = np.percentile(counts[counts > 0], 75)
            shares = np.clip(counts / (_QUIET_SHARE * busy), _LEAST_WIDTH, 1)
            if (empty := counts == 0).any():
                shares[empty] = min(_LEAST_WIDTH, _MOST_EMPTY * shares[~empty].sum() / empty.sum())
            widths = shares * np.diff(self._times)
            self._places = start_s + np.append(0, np.cumsum(widths))

    @property
    def span(self) -> tuple[float, float]:
        return float(self._times[0]), float(self._times[-1])

    def place(self, time_s: float) -> float:
        return float(np.interp(time_s, self._times, self._places))

    def time_s(self, place: float) -> float:
        return float(np.interp(place, self._places, self._times))
