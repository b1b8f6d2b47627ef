"""Seconds as people read them."""

DAY_S = 86_400


def clock(seconds: float) -> str:
    """HH:MM:SS, to the nearest second. Hours pass 24 on later days."""
    whole = round(seconds)
    minutes, second = divmod(abs(whole), 60)
    return f"{'-' if whole < 0 else ''}{minutes // 60:02}:{minutes % 60:02}:{second:02}"
