"""The rules that are numbers: what each is called, and which profile has it."""

from typing import NamedTuple

from taxigui.model import realism, rules

NO_CAP = -1  # the least value of the cap's box


class RuleField(NamedTuple):
    """`unit` and `step` are metric."""

    label: str
    unit: str
    step: float
    explanation: str


COMMON = {
    "gap1_s": RuleField("Longest hold (gap1)", "s", 30, "How long a departure may be held at its stand"),
    "gap2_s": RuleField("Arrival shift (gap2)", "s", 15, "How far an arrival may move, either way"),
    "hold_cost": RuleField(
        "Weight of holding",
        "",
        0.05,
        "What a second of holding, or of moving a landing, costs if one of taxiing costs 1",
    ),
    "separation_s": RuleField(
        "Time between aircraft", "s", 1, "Between two aircraft at one point of a taxiway"
    ),
    "max_speed_mps": RuleField("Top speed", "m/s", 0.5, "Taxiways may have lower limits of their own"),
}
CLASSIC = {
    "min_speed_mps": RuleField("Least speed", "m/s", 0.5, "At 0, aircraft may stop"),
    "min_distance_m": RuleField("Least distance", "m", 5, "Between two aircraft under way; 0 turns it off"),
    "pushback_s": RuleField("Pushback", "s", 10, "The least time from the stand to the taxiway"),
    "takeoff_occupancy_s": RuleField("Take-off occupancy", "s", 5, "How long a take-off holds its runway"),
    "landing_occupancy_s": RuleField("Landing occupancy", "s", 5, "How long a landing holds its runway"),
}
REALISTIC = {
    "realistic.pushback_s": RuleField("Pushback", "s", 5, "The time that a usual pushback takes"),
    "realistic.engine_start_s": RuleField(
        "Engine start", "s", 10, "Standing on the lane, for the tug and engines"
    ),
    "realistic.wing_clearance_m": RuleField(
        "Wing-tip clearance", "m", 0.5, "Between any two aircraft under way"
    ),
    "realistic.trail_gap_m": RuleField("Gap in trail", "m", 5, "From a tail to the nose that follows it"),
}
FINER = {
    "realistic.acceleration_mps2": RuleField(
        "Acceleration", "m/s²", 0.05, "Speeding up and braking in taxiing"
    ),
    "realistic.turn_speed_mps": RuleField("Speed in turns", "m/s", 0.5, "In a right-angled turn"),
    "realistic.taxiway_speed_mps": RuleField(
        "Speed on taxiways", "m/s", 0.5, "Except on and beside runways, where pilots hurry"
    ),
    "realistic.apron_speed_mps": RuleField("Speed on aprons", "m/s", 0.5, "On lanes that serve stands"),
    "realistic.instrument_speed_mps": RuleField(
        "Instrument speed", "m/s", 0.5, "The top speed in that weather"
    ),
    "realistic.tow_speed_mps": RuleField("Towing speed", "m/s", 0.5, "The top speed of a tow"),
    "realistic.docking_s": RuleField("Docking", "s", 5, "Added as an arrival slows onto its stand"),
    "realistic.line_up_s": RuleField("Standing lined up", "s", 1, "On the runway, before the take-off roll"),
    "realistic.reaction_s": RuleField(
        "Reaction at the runway", "s", 1, "Simulated take-offs are this much later"
    ),
    "realistic.spacing_margin_s": RuleField(
        "Extra spacing on approach", "s", 1, "Simulated landings keep this much more than the least spacing"
    ),
    "realistic.landing_braking_mps2": RuleField(
        "Braking on landing", "m/s²", 0.1, "It decides the first exit"
    ),
    "realistic.usual_braking_mps2": RuleField("Usual braking", "m/s²", 0.1, "It decides the usual exit"),
    "realistic.rapid_exit_mps": RuleField("Rapid exit speed", "m/s", 1, "Turning off at a shallow angle"),
    "realistic.final_approach_m": RuleField(
        "Arrival distance at take-off",
        "m",
        100,
        "A take-off roll may begin only while the next arrival is at least this far from the threshold",
    ),
    "realistic.same_fix_s": RuleField("Same fix", "s", 10, "Between take-offs to the same first waypoint"),
    "realistic.assumed_courses": RuleField(
        "Assumed courses", "", 1, "For take-offs with no fix or destination. With 1 none diverge"
    ),
    "realistic.deice_s": RuleField("De-icing", "s", 30, "A narrow-body's time on the pad"),
    "realistic.deice_wide_s": RuleField("De-icing, wide-body", "s", 30, "A wide-body's time on the pad"),
    "realistic.holdover_s": RuleField("Holdover", "s", 60, "How long de-icing lasts"),
    "realistic.apron_charge": RuleField(
        "Avoid apron lanes", "", 0.1, "Routes count this share more of the time on them"
    ),
    "realistic.counterflow_charge": RuleField(
        "Avoid the wrong way",
        "",
        0.1,
        "Routes count this share more of the time against the flow of a parallel taxiway",
    ),
    "realistic.unseen_charge": RuleField(
        "Avoid unused taxiways",
        "",
        0.1,
        "Routes count this share more of the time on taxiways that no recorded track took",
    ),
    "realistic.turn_charge_s": RuleField(
        "Penalty for a turn", "s", 5, "Counted against a route for each 90° of turning"
    ),
    "realistic.intersection_charge_s": RuleField(
        "Penalty for a short take-off", "s", 10, "Counted against a route for a take-off from an intersection"
    ),
    "realistic.long_roll_charge_s": RuleField(
        "Penalty for a long roll", "s", 5, "For each 100 m that a landing rolls past its usual exit"
    ),
    "realistic.runway_entry_charge_s": RuleField(
        "Penalty for entering a runway", "s", 10, "For each time that a route taxis onto one"
    ),
}
ENGINES = {
    "realistic.single_engine_share": RuleField(
        "Single-engine taxiing", "", 0.1, "The share of flights that taxi with half their engines off, 0 to 1"
    ),
    "realistic.engine_warm_up_s": RuleField(
        "Engine warm-up", "s", 30, "Those flights run all engines this long before take-off and after landing"
    ),
    "realistic.ground_power_share": RuleField(
        "Ground power", "", 0.1, "The share of holds at the stand with the APU off, 0 to 1"
    ),
}
OPTIONAL = ENGINES | {
    "min_ground_s": RuleField(
        "Least ground time", "s", 60, "From in-block to pushback, with one aircraft a stand"
    ),
    "fairness_cap_s": RuleField(
        "Fairness cap", "s", 30, "How much later than in the baseline a flight may finish"
    ),
    "buffer_s": RuleField(
        "Buffer between aircraft",
        "s",
        5,
        "Spare time against delays. A plan adds it to the time between aircraft, wake times and occupancies",
    ),
}
FIELDS = COMMON | CLASSIC | REALISTIC | FINER | OPTIONAL
_RANGES: dict[str, tuple[float, float]] = {
    **rules.RANGES,
    **{f"realistic.{key}": span for key, span in realism.RANGES.items()},
    "fairness_cap_s": (NO_CAP, 86_400),
}


def range_of(key: str) -> tuple[float, float]:
    return _RANGES.get(key, (0, rules.LONGEST_RUNWAY_WAIT_S))
