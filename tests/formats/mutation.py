"""Seeded damage to a valid file: to its bytes, its lines, its words, or the tree of its JSON."""

import json
import re

from tests.formats.valid_files import unzipped, zipped

_ODD_WORDS = (
    *("", "0", "-0", "-1", "1", "2", "0.0001", "1e-320", "90", "-90", "180", "361", "40000", "99999", "1e7"),
    *(
        "1e15",
        "1e308",
        "-1e308",
        "1e999",
        "9" * 30,
        "9" * 400,
        "9" * 5000,
        "nan",
        "NaN",
        "inf",
        "true",
        "null",
    ),
    *("²", "٣", "é", "\x00", '"', "[]", "{}", "[[1]]", "/", "09/09", "24:60", "9999-12-31", "0001-01-01"),
    *("stand", "runway", "gate", "exit", "arrival", "departure", "x" * 300, "\\ud800", "00:00+99", "1,234"),
)
_ODD_VALUES = (
    None,
    True,
    0,
    -1,
    1e-9,
    1e7,
    1e300,
    10**400,
    float("nan"),
    "",
    "x",
    "\ud800",
    [],
    {},
    [[]],
    [0],
)
_WORD = re.compile(r"-?\d+(?:\.\d+)?|\w+")
_NUMBER = re.compile(r"-?\d+(?:\.\d+)?")


def mutated(content, random):
    if content.startswith(b"PK") and random.random() < 0.6:
        members = unzipped(content)
        name = random.choice([name for name in members if re.search("sheet1|Strings|workbook|csv", name)])
        return zipped({**members, name: mutated(members[name], random)})
    if content.startswith((b"PK", b"\x1f\x8b")) or b"\0" in content or random.random() < 0.08:
        return _bytes(content, random)
    text = content.decode()
    if text.startswith("{") and random.random() < 0.5:
        return _tree(text, random).encode()
    for _ in range(random.choice((1, 1, 2, 3))):
        text = random.choice((_word, _word, _number, _lines))(text, random)
    return text.encode()


def _bytes(content, random):
    at = random.randrange(len(content))
    noise = random.randbytes(random.choice((1, 1, 4)))
    return content[:at] + (b"" if random.random() < 0.2 else noise + content[at + len(noise) :])


def _word(text, random):
    if not (words := list(_WORD.finditer(text))):
        return text
    old, other = random.choices(words, k=2)
    new = other[0] if random.random() < 0.4 else random.choice(_ODD_WORDS)
    if random.random() < 0.15 and len(new) < 500:
        return _WORD.sub(lambda word: new if word[0] == old[0] else word[0], text)
    return text[: old.start()] + new + text[old.end() :]


def _number(text, random):
    """A likely value gets past the reader, and so tries the repair and the planner."""
    if not (numbers := [number for number in _NUMBER.finditer(text) if len(number[0]) < 20]):
        return text
    old = random.choice(numbers)
    value = float(old[0]) * random.choice((1, 1, -1, 0.5, 2, 10)) + random.choice((0, 0, 1e-4, -2e-3, 1, -60))
    return f"{text[: old.start()]}{value:.10g}{text[old.end() :]}"


def _lines(text, random):
    lines = text.split("\n")
    at, line = random.randrange(len(lines)), random.choice(lines)
    changes = ([], [line], [lines[at], line], [lines[at][: random.randrange(len(lines[at]) + 1)]])
    lines[at : at + random.choice((1, 1, 1, 5))] = random.choice(changes)
    return "\n".join(lines)


def _tree(text, random):
    document = json.loads(text)
    slots = list(_slots(document))
    (parent, key), (other, other_key) = random.choices(slots, k=2)
    if (draw := random.random()) < 0.25:
        del parent[key]
    else:
        parent[key] = json.loads(json.dumps(other[other_key])) if draw < 0.45 else random.choice(_ODD_VALUES)
    return json.dumps(document)


def _slots(value):
    for key in value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ():
        yield value, key
        yield from _slots(value[key])
