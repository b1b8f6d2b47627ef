"""What every reader of tables must do. A new `Schema` fails here until it has a row in `READERS`."""

import csv
import datetime
import pkgutil
from collections.abc import Callable
from dataclasses import replace
from importlib import import_module
from typing import NamedTuple

import openpyxl
import pytest

from taxigui import InputError, formats
from taxigui.formats.airports import read_airport
from taxigui.formats.events_csv import read_events
from taxigui.formats.plan_csv import read_plan_with_notices
from taxigui.formats.procedures_csv import read_procedures
from taxigui.formats.records.fleet import read_fleet
from taxigui.formats.records.reading import read_records
from taxigui.formats.schedules import AmbiguousInput, ScheduleOptions, read_schedule
from taxigui.formats.schedules.options import Calendar
from taxigui.formats.tables.schema import Schema
from taxigui.formats.wind import read_wind
from taxigui.model import Rules
from tests.formats.airports.drawings import LEAD_IN, RUNWAY, TAXIWAY
from tests.formats.airports.test_osm import as_geojson
from tests.formats.tables.samples import LINKS, NODES, airport, track


def schedule(path, options):
    found = read_schedule(path, airport().network, Rules(), options)
    return (found.flights, found.calendar.first_day), found.notices


def records(path, options):
    found = read_records(path, airport().network, Rules(), options)
    return ([(record.flight, record.taxi_s) for record in found.records], found.days), found.notices


def events(path, options):
    return read_events(path, options, Calendar())


def network(path, options):
    found = read_airport(path, options=options)
    return found.network, found.notices


def wind(path, options):
    return read_wind(path, datetime.date(2025, 3, 4), options=options, notices=(notices := [])), notices


def layer(path, options):
    """The table as the attributes of two taxiways."""
    rows = [("taxiways", row) for row in csv.DictReader(path.read_text().splitlines())]
    lines = (TAXIWAY[:3], TAXIWAY[2:], RUNWAY, LEAD_IN)
    named = [{"layer": name, **row} for name, row in (*rows, ("runways", {}), ("stands", {}))]
    (other := path.with_suffix(".json")).write_text(as_geojson(zip(named, lines, strict=True)))
    return network(other, options)


class Reader(NamedTuple):
    """`text` has dates in ISO form, and times on the clock. `beside` are the other tables that it needs."""

    read: Callable
    text: str
    field: str
    heading: str
    matters: str = ""  # a heading of `text`, and after `>` one that only resembles it
    beside: str = ""


READERS = {
    "schedule": Reader(
        schedule,
        "Flight,A/D,Date,Time,Stand\nZZ1,D,2025-03-04,10:00,3\nZZ2,A,2025-03-05,11:30,2\n",
        "time",
        "Time",
        "Stand>Airline stand",
    ),
    "bts": Reader(
        schedule,
        "FlightDate,Carrier,FlightNum,Origin,Dest,DepTime,TaxiOut\n"
        "2025-03-04,ZZ,1,IAH,DFW,10:00,9\n2025-03-05,ZZ,2,IAH,ATL,11:30,12\n",
        "deptime",
        "DepTime",
        "FlightDate>Whenever",
    ),
    "records": Reader(
        records,
        "Flight,Date,AOBT,ATOT,Stand\nZZ1,2025-03-04,10:00,10:09,3\nZZ2,2025-03-05,11:30,11:42,2\n",
        "off_block",
        "AOBT",
        "Stand>Airline stand",
    ),
    "tracks": Reader(records, track("2025-03-04") + track("2025-03-05", header=False), "latitude", "lat"),
    "events": Reader(
        events,
        "Event,Date,From,Until,What\nclose,2025-03-04,10:00,11:30,B\nclose,2025-03-05,11:30,14:00,A\n",
        "until",
        "Until",
        "Until>Whenever",
    ),
    "procedures": Reader(
        read_procedures,
        "Rule,Flow,Flights,What\nforbid,West,size F,B1\nstands,,airline ZZ,3\n",
        "what",
        "What",
    ),
    "wind": Reader(
        wind, "Date,Time,Direction,Speed\n2025-03-04,10:00,270,12\n2025-03-05,11:30,90,8\n", "speed", "Speed"
    ),
    "fleet": Reader(read_fleet, "Tail,Type\nN1ZZ,B738\nN3ZZ,A320\n", "type", "Type"),
    "nodes": Reader(network, NODES, "x", "x", beside=LINKS),
    "links": Reader(network, LINKS, "length", "length", "length>Shape_Length", NODES),
    "runways": Reader(
        network, "runway,x1,y1,x2,y2\n09/27,-600,400,1400,400\n", "x2", "x2", beside=NODES + LINKS
    ),
    "attributes": Reader(
        layer, "name,wingspan\nA,65\nB,36\n", "max_wingspan", "wingspan", "wingspan>Design span"
    ),
    "plan": Reader(
        read_plan_with_notices,
        "flight,seq,node,arrive,leave\nA,0,G1,10:00,10:00\nA,1,J,11:30,11:30\n",
        "node",
        "node",
    ),
}


def having(part):
    return pytest.mark.parametrize("name", [name for name, reader in READERS.items() if part(reader)])


every = having(bool)


@pytest.fixture
def read(tmp_path, name):
    def read(text=None, **options):
        reader = READERS[name]
        (path := tmp_path / "table.csv").write_text(reader.beside + (text or reader.text))
        return reader.read(path, ScheduleOptions(date="all", **options))

    return read


def with_heading(text, old, new):
    header, body = text.split("\n", 1)
    return ",".join(new if heading == old else heading for heading in header.split(",")) + "\n" + body


def test_every_kind_of_table_is_tested_here():
    modules = (
        import_module(module.name) for module in pkgutil.walk_packages(formats.__path__, "taxigui.formats.")
    )
    assert {
        value.name for module in modules for value in vars(module).values() if isinstance(value, Schema)
    } == set(READERS)


@every
def test_each_unused_column_with_content_is_named(name, read):
    header, *rows = READERS[name].text.splitlines()
    extras = [f"Zork{letter}" for letter in "abcdefghijkl"]
    text = "\n".join([",".join([header, "Void", *extras]), *(row + "," + ",quux" * 12 for row in rows)])
    value, notices = read(text)
    assert value == read()[0] and not any("not used" in notice for notice in read()[1])
    assert any(f"not used: {', '.join(extras)}." in notice for notice in notices)


@every
@pytest.mark.parametrize("prefix", [False, True])
def test_a_column_can_be_chosen(name, read, prefix):
    reader = READERS[name]
    columns = {f"{name}." * prefix + reader.field: "Zork"}
    assert read(with_heading(reader.text, reader.heading, "Zork"), columns=columns)[0] == read()[0]
    with pytest.raises(InputError, match="Zork"):
        read(columns=columns)


@every
def test_a_choice_in_the_preview_serves_files_with_the_same_headings(name, read):
    reader = READERS[name]
    text, previewed = with_heading(reader.text, reader.heading, "Zork"), frozenset()
    for _ in range(3):  # the tables beside it come first
        with pytest.raises(AmbiguousInput) as asked:
            read(previewed=previewed)
        preview = asked.value.preview
        if preview.key.startswith(name):
            break
        previewed |= {preview.key}
    assert preview.columns[reader.field] == (reader.heading,) and preview.rows
    key = f"{name}: " + " ".join(sorted(h.lower().replace("/", "") for h in text.split("\n")[0].split(",")))
    assert read(text, remembered={key: {reader.field: "Zork"}})[0] == read()[0]


@having(lambda reader: reader.matters)
def test_a_column_that_may_matter_is_asked_about(name, read):
    old, new = READERS[name].matters.split(">")
    text = with_heading(READERS[name].text, old, new)
    with pytest.raises(AmbiguousInput, match=f"column {new} may hold") as asked:
        read(text)
    (field,) = asked.value.preview.doubted
    assert read(text, columns={field: new})[0] == read()[0]
    assert any(f"not used: {new}." in notice for notice in read(text, columns={field: ""})[1])


@having(lambda reader: reader.read is not layer)
def test_a_sheet_can_be_chosen(name, read, tmp_path):
    reader, book = READERS[name], openpyxl.Workbook()
    for title, text in (
        ("Others", reader.beside),
        ("Draft", reader.text.replace("1", "2")),
        ("Final", reader.text),
    ):
        sheet = book.create_sheet(title)
        for line in text.splitlines():
            sheet.append(line.split(","))
    book.save(path := tmp_path / "book.xlsx")
    options = ScheduleOptions(date="all", sheet="final")
    assert reader.read(path, options)[0] == read()[0]
    with pytest.raises(AmbiguousInput, match="has no sheet 'Later'"):
        reader.read(path, replace(options, sheet="Later"))


@having(lambda reader: "2025-03-04" in reader.text)
@pytest.mark.parametrize(("order", "form"), [("dmy", "0{}/03/2025"), ("mdy", "03/0{}/2025")])
def test_the_order_of_dates_is_taken_or_asked_for(name, read, order, form):
    text = READERS[name].text.replace("2025-03-04", form.format(4)).replace("2025-03-05", form.format(5))
    assert read(text, date_order=order)[0] == read()[0]
    if name != "bts":  # which puts the month first
        with pytest.raises(AmbiguousInput, match="--date-order"):
            read(text)


@having(lambda reader: ",11:30" in reader.text)
def test_bare_numbers_count_what_the_option_says(name, read):
    text = READERS[name].text
    for clock in ("10:00", "10:09", "11:30", "11:42", "14:00"):
        text = text.replace(clock, str(int(clock[:2]) * 60 + int(clock[3:])))
    assert read(text, time_format="minutes")[0] == read()[0]
