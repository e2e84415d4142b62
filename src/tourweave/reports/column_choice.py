"""The columns that an operator has chosen for the manifests, as they are typed and stored."""

from collections.abc import Sequence
from typing import NamedTuple, Self

_ROUTES, _TOURISTS = "routes.", "tourists."


class Choice(NamedTuple):
    """The chosen headers of each table. None means the default: the columns meant for guides."""

    tourists: tuple[str, ...] | None = None
    routes: tuple[str, ...] | None = None

    @classmethod
    def of(cls, names: Sequence[str] | None) -> Self:
        """`routes.HEADER` names a column of the routes. A blank header chooses no columns."""
        if names is None:
            return cls()
        routes = [name.removeprefix(_ROUTES) for name in names if name.startswith(_ROUTES)]
        tourists = [name.removeprefix(_TOURISTS) for name in names if not name.startswith(_ROUTES)]
        return cls(
            tuple(filter(None, tourists)) if tourists or not routes else None,
            tuple(filter(None, routes)) if routes else None,
        )

    @property
    def names(self) -> tuple[str, ...] | None:
        """The choice in the form that is stored, which `of` reads back."""
        names = [
            prefix + header
            for prefix, headers in ((_TOURISTS, self.tourists), (_ROUTES, self.routes))
            if headers is not None
            for header in headers or [""]
        ]
        return tuple(names) or None
