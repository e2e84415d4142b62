"""Split tourists into groups and put each group on a route, with a proved gap.

The names here are the public interface; `docs/library.md` describes them. Each is
imported when first used, so that the command line starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from tourweave.advice.capacity import advise as advise
    from tourweave.advice.effects import Advice as Advice
    from tourweave.advice.explanation import Explanation as Explanation
    from tourweave.advice.explanation import explain as explain
    from tourweave.checking.checker import Verdict as Verdict
    from tourweave.checking.checker import check as check
    from tourweave.example import demo_roster as demo_roster
    from tourweave.model.doubts import Doubt as Doubt
    from tourweave.model.errors import InputError as InputError
    from tourweave.model.plan import Group as Group
    from tourweave.model.plan import Plan as Plan
    from tourweave.model.plan import Unplaced as Unplaced
    from tourweave.model.resources import Resource as Resource
    from tourweave.model.resources import Stop as Stop
    from tourweave.model.roster import Guide as Guide
    from tourweave.model.roster import Roster as Roster
    from tourweave.model.roster import Route as Route
    from tourweave.model.roster import Tourist as Tourist
    from tourweave.model.settings import Settings as Settings
    from tourweave.model.settings import Weights as Weights
    from tourweave.planning.planner import plan as plan
    from tourweave.planning.progress import Progress as Progress
    from tourweave.reading.candidates_file import read_candidates as read_candidates
    from tourweave.reading.entry import read_roster as read_roster
    from tourweave.reading.plan_file import read_plan as read_plan
    from tourweave.reading.settings_file import read_settings as read_settings
    from tourweave.reports.output import write_manifests as write_manifests
    from tourweave.reports.output import write_plan as write_plan
    from tourweave.reports.template import write_template as write_template
    from tourweave.selection.candidates import Candidates as Candidates
    from tourweave.selection.candidates import Selection as Selection
    from tourweave.selection.solving import solve as solve

_HOMES = {
    "advice.capacity": ("advise",),
    "advice.explanation": ("Explanation", "explain"),
    "advice.effects": ("Advice",),
    "example": ("demo_roster",),
    "selection.candidates": ("Candidates", "Selection"),
    "checking.checker": ("Verdict", "check"),
    "model.doubts": ("Doubt",),
    "model.errors": ("InputError",),
    "model.plan": ("Group", "Plan", "Unplaced"),
    "model.resources": ("Resource", "Stop"),
    "model.roster": ("Guide", "Roster", "Route", "Tourist"),
    "model.settings": ("Settings", "Weights"),
    "reading.candidates_file": ("read_candidates",),
    "reading.plan_file": ("read_plan",),
    "reading.entry": ("read_roster",),
    "reading.settings_file": ("read_settings",),
    "reports.output": ("write_manifests", "write_plan"),
    "reports.template": ("write_template",),
    "planning.planner": ("plan",),
    "planning.progress": ("Progress",),
    "selection.solving": ("solve",),
}

if not TYPE_CHECKING:
    __all__ = sorted(name for names in _HOMES.values() for name in names)

    def __dir__() -> list[str]:
        return __all__

    def __getattr__(name: str) -> Any:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"{__name__}.{module}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
