"""A synthetic airport as a map and as tables, and a landing on it."""

from functools import cache
from pathlib import Path

from taxigui.formats.airports import read_airport

MAP = Path(__file__).parents[1] / "schedules" / "cases" / "airport.json"
NODES = "id,x,y,kind,runway\nG1,0,0,stand,\nG2,120,0,stand,\nJ,0,200,,\nK,120,200,,\n"
NODES += "E,-600,400,entry,09\nX,1400,400,exit,09\n"
LINKS = "from,to,length\nG1,J,200\nG2,K,200\nJ,K,120\nJ,E,1000\nX,K,1296\n"
# Seconds, and millionths of a degree south and east of runway 09's threshold.
_LANDING = (
    *(
        (0, 0, -9231),
        (10, 0, 0),
        (20, 0, 8571),
        (30, 0, 15824),
        (40, 0, 20439),
        (50, 0, 22681),
        (60, 90, 23736),
    ),
    *((85, 1799, 23736), (145, 1799, 17142), (170, 3148, 17142), (210, 3148, 14505), (240, 3822, 14505)),
    (270, 3822, 14505),
)


@cache
def airport():
    return read_airport(MAP)


def fixes():
    return [
        (seconds, round(47 - south / 1e6, 6), round(9 + east / 1e6, 6)) for seconds, south, east in _LANDING
    ]


def track(date, *, header=True):
    rows = (f"{date} 09:{s // 60:02}:{s % 60:02},ZZ2,{lat},{lon}\n" for s, lat, lon in fixes())
    return "time,callsign,lat,lon\n" * header + "".join(rows)
