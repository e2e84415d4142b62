"""Split tourists into groups and put each group on a route, with a proved gap.

The names here are the public interface; `docs/library.md` describes them. Each is
imported when first used, so that the command line starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from tourweave.advice.capacity import advise
    from tourweave.advice.effects import Advice
    from tourweave.advice.explanation import Explanation, explain
    from tourweave.checking.checker import Verdict, check
    from tourweave.example import demo_roster
    from tourweave.model.doubts import Doubt
    from tourweave.model.errors import InputError
    from tourweave.model.plan import Group, Plan, Unplaced
    from tourweave.model.resources import Resource, Stop
    from tourweave.model.roster import Guide, Roster, Route, Tourist
    from tourweave.model.settings import Settings, Weights
    from tourweave.planning.planner import plan
    from tourweave.planning.progress import Progress
    from tourweave.reading.candidates_file import read_candidates
    from tourweave.reading.entry import read_roster
    from tourweave.reading.plan_file import read_plan
    from tourweave.reading.settings_file import read_settings
    from tourweave.reports.output import write_manifests, write_plan
    from tourweave.reports.template import write_template
    from tourweave.selection.candidates import Candidates, Selection
    from tourweave.selection.solving import solve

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

__all__ = [
    "Advice",
    "Candidates",
    "Doubt",
    "Explanation",
    "Group",
    "Guide",
    "InputError",
    "Plan",
    "Progress",
    "Resource",
    "Roster",
    "Route",
    "Selection",
    "Settings",
    "Stop",
    "Tourist",
    "Unplaced",
    "Verdict",
    "Weights",
    "advise",
    "check",
    "demo_roster",
    "explain",
    "plan",
    "read_candidates",
    "read_plan",
    "read_roster",
    "read_settings",
    "solve",
    "write_manifests",
    "write_plan",
    "write_template",
]


def __dir__() -> list[str]:
    return __all__


if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"{__name__}.{module}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
