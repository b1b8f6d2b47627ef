"""What OpenStreetMap's tags say: what a feature is, and whether aeroplanes may use it."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from taxigui.airfield.strips import is_helicopter_strip
from taxigui.formats.airports.osm_features import Feature
from taxigui.messages import listed
from taxigui.model.earth import Position

PAVEMENT = ("runway", "taxiway", "taxilane")
FOOT_M = 0.3048
_SYNONYMS = {
    "holding_position_line": "holding_position",
    "holding_point": "holding_position",
    "stand": "parking_position",
    "taxi_lane": "taxilane",
}
_STAGES = ("disused", "abandoned", "construction", "proposed", "planned", "demolished", "razed", "closed")
_ANY_STAGE = re.compile("|".join(_STAGES))
_NOT_SO = ("no", "n", "false", "f", "0", "minor", "widening")
_STATUS_KEYS = ("status", "operational_status", "state")


def metres(text: str | None) -> float | None:
    if number := re.match(r"\s*(\d+(?:[.,]\d+)?)\s*(ft|feet|')?", text or ""):
        value = float(number[1].replace(",", ".")) * (FOOT_M if number[2] else 1)
        return value if 5 <= value <= 1000 else None
    return None


def of_one_kind(features: Iterable[Feature]) -> Iterator[Feature]:
    """A feature for each value of `aeroway`, under its usual name."""
    for feature in features:
        kinds = [re.sub("[ -]", "_", kind.strip().lower()) for kind in feature.tags["aeroway"].split(";")]
        tags = dict(feature.tags)
        if kinds == ["aerodrome_marking"] and tags.get("aerodrome_marking") == "holding_position":
            kinds = ["holding_position"]
        if "parking_position" in kinds:
            tags["parking_position"] = "yes"
        for kind in dict.fromkeys(_SYNONYMS.get(kind, kind) for kind in kinds):
            yield replace(feature, tags=tags | {"aeroway": kind})


def in_service(features: Sequence[Feature], notices: list[str]) -> tuple[list[Feature], list[Feature]]:
    """The features that aeroplanes may use, and the others."""
    totals = Counter(feature.kind for feature in features)
    barred = Counter(f.kind for f in features if _is_barred(f.tags) and not _is_shut(f.tags))
    shut = Counter(feature.kind for feature in features if _is_shut(feature.tags))
    # Some mappers put access=no on everything airside, and mean the public.
    for_public = {kind for kind in barred if barred[kind] > 0.8 * (totals[kind] - shut[kind])}
    if kinds := sorted(for_public.intersection(PAVEMENT)):
        notices.append(
            f"Nearly every {' and '.join(kinds)} has access=no, so it was taken to bar the public."
        )
    kept, closed, strips = [], [], []
    for feature in features:
        may_be_barred = feature.kind in (*PAVEMENT, "parking_position") and feature.kind not in for_public
        if _is_shut(feature.tags) or (may_be_barred and _is_barred(feature.tags)):
            closed.append(feature)
        elif feature.kind == "runway" and _is_for_others(feature.tags):
            strips.append(feature)
        else:
            kept.append(feature)
    kept = _without_stubs(kept, [*closed, *strips])
    for cause, left_out in (("closed or being built", closed), ("not for aeroplanes on wheels", strips)):
        told = (f for f in left_out if f.kind in (*PAVEMENT, "parking_position", "gate"))
        if names := sorted({f"{f.kind.replace('_', ' ')} {f.label or 'with no name'}" for f in told}):
            notices.append(f"Left out as {cause}: {listed(names)}.")
    return kept, closed


def _without_stubs(kept: Sequence[Feature], left_out: Sequence[Feature]) -> list[Feature]:
    """Drop the unnamed pieces at the ends of runways that were left out."""

    def ends(features: Iterable[Feature]) -> set[Position]:
        return {line[end] for f in features if f.kind == "runway" for line in f.lines for end in (0, -1)}

    gone, live = ends(left_out), ends(feature for feature in kept if feature.label)
    return [f for f in kept if f.label or not ends([f]) & gone or ends([f]) & live]


def _is_shut(tags: Mapping[str, str]) -> bool:
    kind = tags["aeroway"]
    # A taxiway that was once a runway has disused:aeroway=runway, or disused=runway.
    harmless = (*_NOT_SO, *(other for other in PAVEMENT if other != kind))
    return bool(_ANY_STAGE.search(str(tags).lower())) and (
        any(tags.get(stage, "no").lower() not in harmless for stage in _STAGES)
        or any(tags.get(f"{stage}:aeroway") == kind for stage in _STAGES)
        or any(tags.get(key, "").lower().endswith(_STAGES) for key in (*_STATUS_KEYS, kind))
        or bool(re.search(r"\b(closed|disused)\b", f"{tags.get('ref')} {tags.get('name')}", re.IGNORECASE))
    )


def _is_barred(tags: Mapping[str, str]) -> bool:
    return tags.get("aircraft", tags.get("access", "")).lower() == "no"


def _is_for_others(tags: Mapping[str, str]) -> bool:
    """Return whether this is a strip for helicopters, seaplanes or models."""
    texts = [tags.get(key, "") for key in ("ref", "name", "runway", "aircraft")]
    if "ref" not in tags:
        texts += [tags.get("note", ""), tags.get("description", "")]
    is_for_helicopters = tags.get("helicopter") in ("designated", "only") or any(
        map(is_helicopter_strip, texts)
    )
    return is_for_helicopters or tags.get("surface") == "water" or tags.get("sport") == "model_aerodrome"
