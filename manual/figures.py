"""Holds the pages to the figures that the real data give.

A `Figure` is a phrase, a row or a table as it should stand on a page, with its numbers freshly
worked out. It is found there by its words, so the pages need no marks.
"""

import pkgutil
import re
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path

from manual import pages

ROOT = Path(__file__).parents[1]
MODULES = [module.name for module in pkgutil.iter_modules(pages.__path__)]

# Seasons and dates, such as 2024/25, name a row, and so count as words.
_NUMBER = r"(?<![\w/.,+-])([+-]?\d+(?:,\d{3})*(?:\.\d+)?)(?![\w/]|[.,-]\d)"


@dataclass(frozen=True)
class Figure:
    """Another processor may round a long number's last digit the other way. Where a sampler made
    the numbers, `monte_carlo` is the share of itself by which each may differ besides."""

    page: str
    text: str
    monte_carlo: float = 0.0

    def faults(self) -> list[str]:
        found = self._pattern().findall((ROOT / self.page).read_text(encoding="utf-8"))
        if not found:
            return [f"{self.page} should have these words: {self.text}"]
        stale = [whole for whole, *numbers in found if not self._agrees(numbers)]
        return [f"{self.page} has: {whole}\nThe data give: {self.text}" for whole in stale]

    def write(self) -> None:
        """Put in the fresh numbers where they differ, and keep the page's own line breaks."""

        def fresh(found: re.Match[str]) -> str:
            if self._agrees(list(found.groups()[1:-1])):
                return found[0]
            numbers = iter(re.findall(_NUMBER, self.text))
            return re.sub(_NUMBER, lambda _: next(numbers), found[0])

        path = ROOT / self.page
        path.write_text(self._pattern().sub(fresh, path.read_text("utf-8")), encoding="utf-8")

    def _pattern(self) -> re.Pattern[str]:
        words = re.split(_NUMBER, self.text.strip())[::2]
        loose = [r"\s+".join(map(re.escape, re.split(r"\s+", each))) for each in words]
        return re.compile(f"({_NUMBER.join(loose)})()")

    def _agrees(self, numbers: list[str]) -> bool:
        for fresh, shown in zip(re.findall(_NUMBER, self.text), numbers, strict=False):
            ours, theirs = (float(each.replace(",", "")) for each in (fresh, shown))
            decimals = len(fresh.partition(".")[2])
            unit = 10.0**-decimals
            # A short number, such as a count, is too coarse to be allowed a unit of rounding.
            is_fine = abs(ours) >= 1000 * unit or (decimals and self.monte_carlo)
            rounding = 1.01 * unit if is_fine else 0.0
            if abs(ours - theirs) > rounding + self.monte_carlo * abs(ours):
                return False
        return True


def figures_of(module: str) -> list[Figure]:
    return list(import_module(f"{pages.__name__}.{module}").figures())
