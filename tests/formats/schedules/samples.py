"""Synthetic schedules as SSIM and Parquet."""

import io

import pyarrow
import pyarrow.parquet


def record(**at_byte):
    """A record of 200 bytes, with each text at the byte that its key counts from 1."""
    text = " " * 200
    for key, value in at_byte.items():
        start = int(key[1:]) - 1
        text = text[:start] + value + text[start + len(value) :]
    return text


def leg(flight, leaves, arrives, days="1234567", period="30MAR2525OCT25", equipment="320", **more):
    """Each end is a station, a time and its offset from UTC, as `XYZ 0700 +0200`."""
    (origin, std, here), (goal, sta, there) = leaves.split(), arrives.split()
    fields = {"b1": "3", "b3": flight[:2], "b6": flight[2:].rjust(4), "b10": "0101J", "b15": period}
    fields |= {"b29": days, "b37": origin + std * 2 + here, "b55": goal + sta * 2 + there, "b73": equipment}
    return record(**fields | more)


def ssim(*legs, mode="L", end="\n"):
    zeros = ["0" * 200] * 4
    head = [record(b1="1AIRLINE STANDARD SCHEDULE DATA SET"), *zeros, record(b1=f"2{mode}ZZ"), *zeros]
    return end.join([*head, *legs, record(b1="5 ZZ", b194="E")]) + end


def parquet(columns, **options):
    pyarrow.parquet.write_table(pyarrow.table(columns), content := io.BytesIO(), **options)
    return content.getvalue()
