"""A time limit that can be shared out. It only ever stops work, and decides no value."""

from time import monotonic


class Clock:
    def __init__(self, seconds: float | None) -> None:
        self._end = None if seconds is None else monotonic() + seconds

    def left(self) -> float | None:
        return None if self._end is None else max(0.0, self._end - monotonic())

    def expired(self) -> bool:
        return self.left() == 0

    def share(self, fraction: float) -> "Clock":
        """This much of the time that is left."""
        left = self.left()
        return Clock(None if left is None else left * fraction)
