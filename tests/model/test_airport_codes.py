import airportsdata

from taxigui.model import airport_codes


def test_the_quick_reading_of_the_table_matches_the_packages_own():
    rows = airportsdata.load().values()
    rows = [(row["icao"], row["iata"], row["lat"], row["lon"], row["tz"], row["lid"]) for row in rows]
    read = airport_codes._rows('[^"]*')
    assert [(*row[:2], *map(float, row[2:4]), *row[4:]) for row in read] == rows
    assert airport_codes._by_iata() == {row[1]: row for row in read if row[1]}
    assert airport_codes.codes_of("kiah") == airport_codes.codes_of("IAH") == ("IAH", "KIAH")
