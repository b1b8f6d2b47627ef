"""Words the line in every report that says whether the airport's model has been validated."""

import hashlib
from dataclasses import asdict
from typing import NamedTuple

from taxigui.model import Network, Rules
from taxigui.model.operations import Operations
from taxigui.model.realism import Realism

PASSED, FAILED, UNJUDGED, OUTDATED, UNCALIBRATED = "passed", "failed", "unjudged", "outdated", "uncalibrated"


class Standing(NamedTuple):
    """Says whether a model is validated, as a one-word `status` for programs and a `line` for people.

    Unless it `has_passed`, the line belongs beside any saving.
    """

    status: str
    line: str

    @property
    def has_passed(self) -> bool:
        return self.status == PASSED


def standing(network: Network, rules: Rules) -> Standing:
    """Return whether this airport's model is validated under these rules: the user's, and not a draw's."""
    if (verdict := network.verdict) is None:
        if network.fitted:
            return Standing(UNJUDGED, "Calibration: fitted by an earlier release, and not validated since.")
        return Standing(
            UNCALIBRATED,
            "Calibration: none. These figures have not been compared with the airport's records.",
        )
    if verdict.rules != digest(rules):
        return Standing(
            OUTDATED, f"Calibration: the rules have changed since it was judged on {verdict.days}."
        )
    days = f"{verdict.days}, which the fit {'had not seen' if verdict.is_unseen else 'may have seen'}"
    if verdict.too_few:
        return Standing(UNJUDGED, f"Calibration: not judged, since {verdict.too_few}.")
    if verdict.misses:
        return Standing(FAILED, f"Calibration: failed on {days}: {'; '.join(verdict.misses)}.")
    if verdict.is_unseen:
        return Standing(PASSED, f"Calibration: passed on {days}.")
    return Standing(UNJUDGED, f"Calibration: matches {verdict.days}, but is not validated on unseen days.")


def digest(rules: Rules) -> str:
    """Return a hash of the rules that set taxi times.

    Defaults are left out, so that a key added by a later release changes no hash.
    """
    changed = [
        (key, sorted((k, _plain(v)) for k, v in value.items()) if isinstance(value, dict) else _plain(value))
        for own, usual in ((rules.realistic, Realism()), (rules.operations, Operations()))
        for key, value in sorted(asdict(own).items())
        if value != getattr(usual, key)
    ]
    return hashlib.sha256(repr((float(rules.max_speed_mps), changed)).encode()).hexdigest()[:12]


def _plain(value: object) -> object:
    return float(value) if isinstance(value, int) else value
