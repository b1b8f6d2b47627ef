"""Seconds as people read them."""

DAY_S = 86_400


def clock(seconds: float) -> str:
    """HH:MM:SS, to the nearest second. Hours pass 24 on later days."""
    whole = round(seconds)
    minutes, second = divmod(abs(whole), 60)
    return f"{'-' if whole < 0 else ''}{minutes // 60:02}:{minutes % 60:02}:{second:02}"


def day_clock(seconds: float, *, brief: bool = False) -> str:
    """The time of day, and on any day but the first its distance from that: `09:23:50 +1d`."""
    day, within = divmod(round(seconds), DAY_S)
    return clock(within)[: -3 if brief else None] + (f" {day:+}d" if day else "")
