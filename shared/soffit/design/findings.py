"""Keeping the worst of the checks that are made again and again along a member."""

from collections.abc import Callable, Hashable, Iterable

from soffit.codes.calculation import Finding, Sheet
from soffit.design.demands import Demands, Kind
from soffit.results import SEVERITIES, Caution


class Worst:
    """One check of each name and direction, and one warning of each code."""

    def __init__(self) -> None:
        self._checks: dict[Hashable, tuple[Finding, Callable[[Finding], Finding]]] = {}
        self._warnings: dict[str, Caution] = {}
        self._unchecked: dict[str, str] = {}

    def add(
        self,
        sheet: Sheet,
        demands: Demands,
        kind: Kind,
        sense: float | None,
        at: float,
        x: float | None = None,
        group: Hashable = None,
    ) -> None:
        """Take a sheet that was filled in for the demands at a station. A shear needs no `sense`."""

        def locate(finding: Finding) -> Finding:
            return demands.located(
                finding, kind, sense or demands.shear_sense(at), at, at if x is None else x
            )

        self.keep(sheet, (sense if kind == "moment" else None, group), locate)

    def keep(self, sheet: Sheet, group: Hashable, locate: Callable[[Finding], Finding]) -> None:
        """Each `group` keeps its own worst."""
        for finding in sheet.checks:
            known = self._checks.get((finding.name, group))
            if known is None or _rank(finding) > _rank(known[0]):
                self._checks[finding.name, group] = finding, locate
        self.remark(sheet)

    def remark(self, sheet: Sheet) -> None:
        for warning in sheet.warnings:
            known = self._warnings.setdefault(warning.code, warning)
            if SEVERITIES.index(warning.severity) < SEVERITIES.index(known.severity):
                self._warnings[warning.code] = warning
        if sheet.unchecked:
            self._unchecked = sheet.unchecked | self._unchecked

    def findings(self) -> list[Finding]:
        return [locate(finding) for finding, locate in self._checks.values()]

    def unlocated(self) -> list[Finding]:
        """Their places and patterns take time to word, which is left until they are reported."""
        return [Finding(*finding[:-1], locate) for finding, locate in self._checks.values()]

    def failures(self) -> list[Finding]:
        """The worst first, and unlocated."""
        found = [Finding(*each[:-1], locate) for each, locate in self._checks.values() if not each.passes]
        return sorted(found, key=lambda finding: -finding.utilisation)

    def copy_remarks(self, sheet: Sheet, least: Iterable[str] = SEVERITIES) -> None:
        """Put on a sheet the warnings of these severities that it lacks, and what was not checked."""
        known = {(warning.code, warning.severity) for warning in sheet.warnings} if self._warnings else ()
        for warning in self._warnings.values():
            if warning.severity in least and (warning.code, warning.severity) not in known:
                sheet.warnings[warning] = None
        sheet.skip_each(self._unchecked)


def _rank(finding: Finding) -> tuple[bool, bool, float]:
    return not finding.passes, not finding.advisory, round(finding.utilisation, 7)
