"""Seconds as people read them."""

DAY_S = 86_400


def clock(seconds: float) -> str:
    """Write a time as hH:MM:SS, to the nearest second. Hours pass 24 on later days."""
    whole = round(seconds)
    minutes, second = divmod(abs(whole), 60)
    return f"{'-' if whole < 0 else ''}{minutes // 60:02}:{minutes % 60:02}:{second:02}"


def day_clock(seconds: float, *, brief: bool = False) -> str:
    """The time of day, and on any day but the first its distance from that: `09:23:50 +1d`."""
    day, within = divmod(round(seconds), DAY_S)
    return clock(within)[: -3 if brief else None] + (f" {day:+}d" if day else "")


def duration(seconds: float) -> str:
    """Write a length of time with its unit: `45 s` under a minute, and `3.3 min` from there on."""
    if time_unit(seconds)[0] == "s":
        return f"{round(seconds)} s".replace("-", "−")
    return f"{minutes(seconds).removesuffix('.0')} min"


def time_unit(seconds: float) -> tuple[str, int]:
    """Return the unit in which a length of time is written, and how many seconds that unit has."""
    return ("s", 1) if abs(round(seconds)) < 60 else ("min", 60)


def minutes(seconds: float) -> str:
    """Write a length of time in minutes to one decimal, for a table whose heading has the unit."""
    return f"{round(seconds / 60, 1) + 0.0:,.1f}".replace("-", "−")
