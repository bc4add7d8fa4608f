"""Random days with a known count, written in random ways and damaged at random."""

from dataclasses import dataclass

from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from engine.core.problems import Refusal
from schemas.importers.granite_canyon.lines import Damaged, read_line, with_tabs
from tests.schemas.importers.granite_canyon.made_up import (
    begin,
    fix,
    imported,
    log,
    shifts,
    validated,
)

SHIFT = 5400
DAWN = 27_000
OBSERVERS = ["AAA", "BBB", "CCC", "DDD"]


def seeded(examples):
    phases = [Phase.generate]
    return settings(
        max_examples=examples, derandomize=True, database=None, deadline=None, phases=phases
    )


def clock(second):
    return f"{second // 3600:02}:{second // 60 % 60:02}:{second % 60:02}"


@dataclass
class Truth:
    lines: list[str]
    whales: dict[str, int]  # by the observer of the shift


def made_up_day(random):
    """The count is settled first, and the fixes are then made to lead up to it."""
    observers = OBSERVERS[: random.randint(2, 4)]
    dusk = DAWN + SHIFT * len(observers)
    events = [
        (DAWN + SHIFT * n, begin(clock(DAWN + SHIFT * n), o)) for n, o in enumerate(observers)
    ]
    events.append((dusk, ("E", clock(dusk))))
    whales = dict.fromkeys(observers, 0)
    for pod in range(1, random.randint(8, 20)):
        last, size = random.randrange(DAWN + 1, dusk, 2), random.randint(1, 12)
        direction = "North" if pod % 5 == 0 else "South"
        whales[observers[(last - DAWN) // SHIFT]] += size * (direction == "South")
        earlier = {last - random.randrange(2, 2400, 2) for _ in range(random.randint(0, 3))}
        for second in sorted({last} | {second for second in earlier if second > DAWN}):
            seen = size if second == last else random.randint(1, 12)
            at = (random.randint(200, 290), 1.68, 1)
            who = observers[(second - DAWN) // SHIFT]
            events.append((second, fix(clock(second), pod, seen, direction, at, observer=who)))
    events.sort(key=lambda event: event[0])
    return Truth(log(*(event for _, event in events)).splitlines(), whales)


def counted(result):
    table = shifts(result.tables).dropna()
    return dict(zip(table["start"].dt.strftime("%X"), table["whales"], strict=True))


def expected(truth):
    return {clock(DAWN + SHIFT * n): whales for n, whales in enumerate(truth.whales.values())}


RANDOM = st.randoms(use_true_random=True)


@seeded(25)
@given(RANDOM)
def test_spacing_case_serials_repeats_and_order_change_no_count(random):
    truth = made_up_day(random)
    lines = list(truth.lines)
    lines += random.sample(lines, 2)
    fixes = [line for line in lines if " S\t" in line]
    for line in random.sample(fixes, 3):
        lines.remove(line)
        lines.insert(random.randrange(len(lines)), line)
    text = ""
    for line in lines:
        line = f"{random.randrange(1000)}{line[3:]}"
        line = random.choice([str, str.lower, str.upper])(line)
        text += line.replace("\t", random.choice(["\t", " ", "    ", " \t"]))
        text += random.choice(["\n", "\r\n", "\t\t\n", "\n\n"])
    result = imported(text)
    assert counted(result) == expected(truth)
    validated(result)


def damage(random, line):
    cells = line.split("\t")
    at, cell = random.randrange(len(line)), random.randrange(len(cells))
    return random.choice(
        [
            line[: at + 1],
            line[at:],
            line[:at] + random.choice("?!*@\0\ufffd") + line[at + 1 :],
            line[:at] + random.choice("\t\n") + line[at:],
            "\t".join(cells[:cell] + cells[cell + 1 :]),
            "\t".join([*cells[:cell], random.choice(["", "NA", "-1", "1e3"]), *cells[cell + 1 :]]),
            "\t".join(cells[: cell + 1] + cells[cell:]),
            line + line,
        ]
    )


@seeded(120)
@given(RANDOM)
def test_a_damaged_line_never_becomes_a_wrong_count(random):
    truth = made_up_day(random)
    lines = list(truth.lines)
    at = random.randrange(len(lines))
    lines[at] = damage(random, lines[at])
    result = imported("\n".join(lines), station="primary")
    left, right = counted(result), expected(truth)
    named = set(result.notes["code"][result.notes["line"].isin([at + 1, at + 2])])
    if left != right:
        assert named - {"northbound"}, lines[at]
    # With only its direction or a few letters left, a line cannot be told from a sound one.
    if not named & {"fix_without_direction", "line_not_an_event"}:
        assert left.items() <= right.items(), lines[at]


@seeded(300)
@given(
    st.text(st.sampled_from('0123456789/:.,;\t "#-BEPVSCN\0é²'), max_size=40), st.integers(0, 30)
)
def test_any_line_is_read_or_called_damaged(text, keep):
    line = "004 S\t01/10/2031\t08:00:00\t1\t241"[:keep] + text
    try:
        event = read_line(with_tabs(line))
    except Damaged:
        return
    assert event is None or 0 <= event.second < 86_400


@seeded(25)
@given(RANDOM, st.binary(max_size=60))
def test_any_bytes_in_a_log_give_a_valid_survey_or_a_refusal(random, noise):
    data = "\n".join(made_up_day(random).lines).encode()
    start = random.randrange(len(data))
    try:
        result = imported(data[:start] + noise + data[start + random.randrange(200) :])
    except Refusal:
        return
    assert len(validated(result).frames["effort"]) == len(result.tables["effort"])
