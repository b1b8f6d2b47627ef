"""The words of a heading, each in one spelling, however the heading joins or abbreviates them."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

# What is meant, and the ways to write it. A few abbreviations stand for several words.
_SPELLINGS = {
    "dep": "dep departure departures departing depart departed dept outbound abflug abfluge salida salidas "
    "partenza partenze vertrek partida departs 出发 起飞 离港 出港 出発",
    "arr": "arr arrival arrivals arriving arrive arrived inbound ankunft ankunfte arrivee arrivees llegada "
    "llegadas arrivo arrivi aankomst chegada 到达 进港 到港 抵达 到着",
    "arr dep": "ad 进出港 进离港 进出 起降",
    "origin": "origin orig adep from herkunft von origen origem origine provenance herkomst procedencia "
    "始发 出发地 起飞站 前站",
    "destination": "destination destinations dest ades to ziel nach destino bestemming destinazione 目的",
    "airport": "airport apt locid aerodrome station city route flughafen aeroport aeropuerto 机场 地 站",
    "flight": "flight flights flt fl flug vol vuelo volo vlucht voo 航班 便名",
    "callsign": "callsign acid arcid ident rufzeichen indicatif 呼号",
    "number": "number no nr num nbr nummer numero 号 编号",
    "name": "name designator",
    "id": "id identifier",
    "code": "code 代码 三字码 四字码",
    "iata": "iata",
    "icao": "icao oaci",
    "aircraft": "aircraft ac acft plane airplane flugzeug avion aeronave vliegtuig 飞机",
    "type": "type typ tipo 类型",
    "aircraft type": "arctyp equipment equip eqpt model typecode 机型 機種",
    "tail": "tail registration reg regn kennzeichen immatriculation matricula registratie 机号 机尾号 注册号",
    "airline": "airline airlines carrier operator prefix fluggesellschaft compagnie aerolinea compania "
    "maatschappij 航空公司 航司",
    "wake": "wake wtc wk turbulence tbl 尾流",
    "class": "class category cat 等级",
    "stand": "stand stnd parking bay position standplatz poste puesto 机位 停机位",
    "gate": "gate flugsteig porte puerta 登机口",
    "runway": "runway rwy piste pista bahn baan 跑道",
    "direction": "direction dir phase bound leg kind richtung sens sentido richting indicator 方向 标识",
    "movement": "movement mvt mvmt operation bewegung mouvement movimiento",
    "time": "time tm datetime timestamp ts start zeit uhrzeit heure hora horario ora orario tijd "
    "时间 时刻 時刻",
    "date": "date dof datum fecha 日期 日付",
    "year": "year yr jahr annee ano jaar 年 年份",
    "month": "month monat mois mes maand 月 月份",
    "day": "day tag jour dia dag 日",
    "day week": "weekday dow wochentag 星期",
    "week": "week",
    "scheduled": "scheduled schedule sched sch skd planned plan filed geplant geplante planmassig prevue "
    "prevu programada programado previsto gepland geplande 计划 定刻",
    "estimated": "estimated estimate est expected revised predicted forecast target erwartet "
    "estimee estimada 预计",
    "actual": "actual act real reelle tatsachlich 实际",
    "block": "block blocks chocks",
    "off block": "obt iobt lobt cobt pushback 推出 撤轮挡",
    "estimated off block": "tobt eobt",
    "scheduled off block": "sobt",
    "actual off block": "aobt",
    "estimated in block": "eibt",
    "scheduled in block": "sibt",
    "actual in block": "aibt 上轮挡",
    "takeoff": "takeoff airborne liftoff firstseen etot ttot",
    "actual takeoff": "atot",
    "landing": "landing landed ldg touchdown arvt 落地 降落",
    "landing seen": "lastseen",
    "estimated landing": "eldt",
    "scheduled landing": "sldt",
    "actual landing": "aldt",
    "scheduled dep time": "std",
    "estimated dep time": "etd",
    "actual dep time": "atd",
    "scheduled arr time": "sta",
    "estimated arr time": "eta",
    "actual arr time": "ata",
    "scheduled time": "sto stad",
    "estimated time": "eto",
    "actual time": "ato",
    "ctot": "ctot edct",
    "utc": "utc gmt zulu",
    "local": "local lt",
    "status": "status state states statut estado stato 状态",
    "remark": "remark remarks comment comments note notes bemerkung observaciones 备注",
    "cancelled": "cancelled canceled cancel cancellation cnx cnl 取消",
    "diverted": "diverted diversion divert 备降",
    "share": "codeshare codeshared codeshares cs share shared slave 共享",
    "main": "main master operating operated parent primary 主",
    "reason": "reason",
    "": "of the de del du is has at in on off out by sub public iso sec secs seconds min mins minutes hhmm "
    "ap src text value flag use used wheels 是否",
}
# Words of columns that only look as if they held a field.
_OTHER_WORDS = (
    "delay delayed taxi duration elapsed total air ground turnaround updated update created "
    "modified fetched scraped retrieved extracted recorded query boarding checkin check open opening close "
    "closing belt baggage zone timezone tz offset latitude longitude lat lon distance count terminal "
    "country previous prev next old change changed length live hex mode rule rules level service"
)
OTHER = frozenset(_OTHER_WORDS.split())
_KEPT_AS_THEY_ARE = {"in", "on", "off", "out", "is", "sub", *OTHER}
_MEANT = {
    spelling: (spelling,) if spelling in _KEPT_AS_THEY_ARE else tuple(meant.split())
    for meant, spellings in (*_SPELLINGS.items(), ("", _OTHER_WORDS))
    for spelling in spellings.split()
}
KNOWN = frozenset(word for words in _MEANT.values() for word in words)
_PAIRS = re.compile(r"\b(a c|a d|call sign|first seen|last seen|take off|code shared?|push back|date time)\b")
_LONGEST_HEADING = 80


@lru_cache(maxsize=4096)
def words_of(heading: str) -> tuple[str, ...]:
    """Split a heading into its standard words.

    `estDepartureAirport` is estimated, dep, airport. A word that is not known is kept as it is.
    """
    return tuple(word for piece in pieces_of(tokens_of(heading)) for word in meant_by(piece))


@lru_cache(maxsize=4096)
def tokens_of(heading: str) -> tuple[str, ...]:
    """The runs of letters and of digits, in lower case."""
    if len(heading) > _LONGEST_HEADING:
        return ()
    text = "".join(c for c in unicodedata.normalize("NFKD", heading) if not unicodedata.combining(c))
    text = re.sub(r"(?<=.{3})_(mvt|flt)$", "", text)  # EUROCONTROL's mark for the source of a column
    text = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})", " ", text).casefold()
    text = " ".join(re.findall(r"[^\W\d_]+|\d+", text))
    return tuple(_PAIRS.sub(lambda pair: pair[0].replace(" ", ""), text).split())


def pieces_of(tokens: Iterable[str], vocabulary: frozenset[str] = frozenset()) -> list[str]:
    """Split tokens into the known words that are run together in them, as in `flugnummer`."""
    return [piece for token in tokens for piece in _split(token, vocabulary) or [token]]


def meant_by(piece: str) -> tuple[str, ...]:
    """Return the standard words for a piece. A filler, a number or a single letter has none."""
    is_slight = piece.isdigit() or (len(piece) == 1 and piece.isascii())
    return _MEANT.get(piece, () if is_slight else (piece,))


@lru_cache(maxsize=4096)
def _split(token: str, vocabulary: frozenset[str]) -> tuple[str, ...]:
    for length in range(len(token), 0, -1):
        if (first := token[:length]) in _MEANT or (length > 1 and first in vocabulary):
            if length == len(token):
                return (token,)
            if rest := _split(token[length:], vocabulary):
                return (first, *rest)
    return ()
