"""The data and checks of the course's sheets. Students: these modules hold the answers, so read them last.

The module `_04_meridian_arc` serves the sheet `04_meridian_arc`.
"""

import importlib
import pkgutil

from ..sheet import Sheet

_NAMES = sorted(module.name[1:] for module in pkgutil.iter_modules(__path__) if module.name[1].isdigit())


def sheet_names() -> list[str]:
    """The names of all the course's sheets, in order."""
    return list(_NAMES)


def find_sheet(name: str) -> Sheet:
    """The course's sheet with this name."""
    if name not in _NAMES:
        raise ValueError(f"unknown sheet {name!r}: the course has {', '.join(_NAMES)}")
    return importlib.import_module(f"{__name__}._{name}").SHEET
