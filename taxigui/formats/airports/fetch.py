"""Downloads an airport from OpenStreetMap's Overpass API, once."""

import json
import os
import re
import ssl
import time
from collections import Counter
from http import HTTPStatus
from http.client import HTTPException
from importlib.metadata import version
from pathlib import Path
from urllib.error import HTTPError
from urllib.parse import urlencode
from urllib.request import Request, urlopen

import truststore

from taxigui.errors import InputError
from taxigui.files import write_bytes
from taxigui.formats.airports.cache import cache_folder
from taxigui.formats.airports.osm_features import WANTED_KEY
from taxigui.messages import naming
from taxigui.model import limits

DEFAULT_URL = "https://overpass-api.de/api/interpreter"
_QUERY_S = 90
_PAUSES_S = (15, 30)
_PAUSE_AFTER_429_S = 30
_LONGEST_PAUSE_S = 120
_BUSY = {
    HTTPStatus.TOO_MANY_REQUESTS: "has had too many requests from this address (429)",
    HTTPStatus.GATEWAY_TIMEOUT: "is too busy (504)",
}
# Overpass has no area for a point or an unnamed multipolygon, so their surroundings are taken.
# The largest airports have runways 7 km from their middle.
_QUERY = """[out:json][timeout:{seconds}];
(nwr[aeroway=aerodrome][icao="{code}"]; nwr[aeroway=aerodrome][iata="{code}"];
 nwr[aeroway=aerodrome][faa="{code}"];)->.airport;
.airport map_to_area->.grounds;
node.airport->.point;
rel.airport[!"name"]->.unnamed;
(.airport; nwr[aeroway](area.grounds); nwr[aeroway](around.point:8000); nwr[aeroway](around.unnamed:4000););
out geom;"""


def fetch_airport(code: str, *, url: str | None = None, refresh: bool = False) -> Path:
    """The cached file, downloaded first if there is none or `refresh` is set. A failure keeps the old one.

    The environment variables TAXIGUI_OVERPASS_URL and TAXIGUI_CACHE replace the default address and folder.
    """
    code = code.strip().upper()
    if not re.fullmatch("[A-Z0-9]{3,4}", code):
        raise InputError(f"{code!r} is not an airport code, such as KSEA or SEA")
    path = cache_folder() / f"{code}.overpass.json"
    if refresh or not path.is_file():
        url = url or os.environ.get("TAXIGUI_OVERPASS_URL") or DEFAULT_URL
        content = _download(url, _QUERY.format(seconds=_QUERY_S, code=code))
        write_bytes(path, _checked(content, code, url))
    return path


def _download(url: str, query: str) -> bytes:
    if not url.startswith(("http://", "https://")):
        raise InputError(f"{url} is not an http or https address")
    headers = {"User-Agent": f"taxigui/{version('taxigui')} (airport taxi planner)"}
    pauses = list(_PAUSES_S)
    # Python's own list lacks a company's certificates, and on macOS may be empty.
    certificates = truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    while True:
        try:
            request = Request(url, urlencode({"data": query}).encode(), headers)
            with urlopen(request, timeout=_QUERY_S + 30, context=certificates) as reply:
                content = bytes(reply.read(limits.FILE_MB.most * limits.MB + 1))
            break
        except HTTPError as error:
            error.close()
            if error.code not in _BUSY:
                raise InputError(f"{url} refused the request: {error.code} {error.reason}") from None
            asked = error.headers.get("Retry-After", "")
            if not pauses or (asked.isdecimal() and int(asked) > _LONGEST_PAUSE_S):
                raise InputError(f"{url} {_BUSY[HTTPStatus(error.code)]}; try again later") from None
            pause = pauses.pop(0)
            least = _PAUSE_AFTER_429_S if error.code == HTTPStatus.TOO_MANY_REQUESTS else 0
            time.sleep(max(least, int(asked) if asked.isdecimal() else pause))
        except (OSError, HTTPException, ValueError) as error:
            raise InputError(f"{url} could not be reached: {getattr(error, 'reason', error)}") from None
    with naming(url):
        limits.FILE_MB.check(len(content) / limits.MB)
    return content


def _checked(content: bytes, code: str, url: str) -> bytes:
    try:
        reply = json.loads(content)
        kinds = Counter(element.get("tags", {}).get("aeroway") for element in reply["elements"])
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise InputError(f"{url} did not answer with Overpass data; is the address right?") from None
    # A query that runs out of time or memory still gets status 200, with part of its result.
    if "error" in (remark := str(reply.get("remark", ""))):
        raise InputError(f"{url} gave up before the end ({remark.strip()}); try again later")
    if not kinds:
        raise InputError(f"OpenStreetMap has no airport with the code {code}")
    if not (kinds["taxiway"] or kinds["taxilane"]):
        raise InputError(f"OpenStreetMap has {code}, but none of its taxiways")
    return json.dumps({WANTED_KEY: code} | reply).encode() if kinds["aerodrome"] > 1 else content
