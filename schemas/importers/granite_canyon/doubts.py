"""The shifts whose count a damaged line may have changed. They are kept out of every estimate.

A damaged line puts in doubt the shift in which it stands. If it may have been a pod's last fix,
that pod now counts at an earlier fix, whose shift is in doubt too. Where the pod's number is lost,
that is every shift in which a pod was last seen in the 90 minutes before. A later, sound fix of the
same pod settles it. A shift in doubt is written with no Beaufort or visibility.
"""

from bisect import bisect_left, bisect_right

from schemas.importers.granite_canyon import notes as causes
from schemas.importers.granite_canyon.days import Day, Gap
from schemas.importers.granite_canyon.lines import DAY, END, FIX, SHIFT
from schemas.importers.granite_canyon.pods import LONGEST_ABSENCE, Pod
from schemas.importers.granite_canyon.shifts import Shift

# In seconds. The real logs' lines are never further out of order.
_SLACK = 10 * 60


def mark_doubts(day: Day, shifts: list[Shift], pods: list[Pod]) -> None:
    """Doubt the shifts in which a damaged line may lie, and those in which its pod now counts."""
    starts = [shift.start for shift in shifts]
    ends = [shift.end if shift.end_line else DAY for shift in shifts]
    by_number: dict[int | None, Pod] = {pod.number: pod for pod in pods}
    for reused in {pod.number for pod in pods if pod.turn > 1}:
        del by_number[reused]  # a damaged fix may be of either pod
    last_seen: dict[int, int] = {}
    for each in pods:
        last_seen[each.shift.start] = max(each.last_seen, last_seen.get(each.shift.start, 0))
    for gap in day.gaps + _mistimed_fixes(day, shifts):
        pod = by_number.get(gap.pod)
        if pod and pod.last_seen > gap.latest:
            continue  # a later fix settles the pod
        first = bisect_right(ends, gap.earliest)
        doubted = shifts[first : bisect_left(starts, max(gap.latest, gap.earliest + 1))]
        if pod:
            doubted.append(pod.shift)
        elif gap.may_be_fix and gap.pod is None:
            since = gap.earliest - LONGEST_ABSENCE
            recent = shifts[bisect_left(ends, since) : first]
            doubted += [shift for shift in recent if last_seen.get(shift.start, since) > since]
        for shift in doubted:
            if not shift.is_in_doubt:
                shift.is_in_doubt = True
                day.note(causes.SHIFT_IN_DOUBT, shift.line, f"The damaged line is {gap.line}.")


def _mistimed_fixes(day: Day, shifts: list[Shift]) -> list[Gap]:
    """Fixes that stand in one shift and name its observer, but whose time is far outside it."""
    by_line = {shift.line: shift for shift in shifts}
    by_time = {entry.line: shift for shift in shifts for entry in shift.entries}
    gaps = []
    written_in = None
    for line, event in sorted(day.entries, key=lambda entry: entry.line):
        if event.code in (SHIFT, END):
            written_in = by_line.get(line)
        elif event.code == FIX and written_in and event.observer == written_in.observer:
            timed_in = by_time.get(line)
            is_near = written_in.start - _SLACK <= event.second <= written_in.end + _SLACK
            if not (is_near or (timed_in and timed_in.observer == event.observer)):
                day.note(causes.MISTIMED, line)
                gaps.append(Gap(line, written_in.start, written_in.end, True, None))
                gaps.append(Gap(line, event.second, event.second, False, None))
    return gaps
