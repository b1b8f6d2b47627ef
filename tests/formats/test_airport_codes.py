import airportsdata

from taxigui.formats.schedules import airport_codes


def test_the_quick_reading_of_the_table_matches_the_packages_own():
    rows = airportsdata.load().values()
    rows = [(row["icao"], row["iata"], row["tz"], row["lid"]) for row in rows]
    assert airport_codes._rows('[^"]*') == rows
    assert airport_codes._by_iata() == {row[1]: row for row in rows if row[1]}
    assert airport_codes.codes_of("kiah") == airport_codes.codes_of("IAH") == ("IAH", "KIAH")
