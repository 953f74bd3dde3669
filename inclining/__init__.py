"""From an inclining trial to the lightship condition and its protocol.

The names in `__all__` are the public interface, and keep working in later releases. The modules behind
them are internal. Each is imported on first use, so that the command line starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from inclining.version import __version__

if TYPE_CHECKING:
    from inclining.assess import assess_booklet, assess_stability
    from inclining.estimates.api import (
        estimate_catamaran,
        estimate_from_prototypes,
        estimate_passenger,
        estimate_tanker,
    )
    from inclining.estimates.result import Estimate
    from inclining.language.errors import InputError
    from inclining.model.result import Result
    from inclining.model.trial import Trial
    from inclining.process import process_trial
    from inclining.readers import read_trial
    from inclining.recover import Recovery, recover_hydrostatics
    from inclining.report.booklet.document import write_booklet
    from inclining.report.json import result_json
    from inclining.report.protocol.file import write_protocol
    from inclining.report.recovery.document import write_recovery
    from inclining.report.stability.document import write_stability
    from inclining.report.stability.json import stability_json
    from inclining.stability.result import Stability

__all__ = [
    "Estimate",
    "InputError",
    "Recovery",
    "Result",
    "Stability",
    "Trial",
    "__version__",
    "assess_booklet",
    "assess_stability",
    "estimate_catamaran",
    "estimate_from_prototypes",
    "estimate_passenger",
    "estimate_tanker",
    "process_trial",
    "read_trial",
    "recover_hydrostatics",
    "result_json",
    "stability_json",
    "write_booklet",
    "write_protocol",
    "write_recovery",
    "write_stability",
]

_HOMES = {
    "Estimate": "estimates.result",
    "InputError": "language.errors",
    "Recovery": "recover",
    "Result": "model.result",
    "Stability": "stability.result",
    "Trial": "model.trial",
    "assess_booklet": "assess",
    "assess_stability": "assess",
    "estimate_catamaran": "estimates.api",
    "estimate_from_prototypes": "estimates.api",
    "estimate_passenger": "estimates.api",
    "estimate_tanker": "estimates.api",
    "process_trial": "process",
    "read_trial": "readers",
    "recover_hydrostatics": "recover",
    "result_json": "report.json",
    "stability_json": "report.stability.json",
    "write_booklet": "report.booklet.document",
    "write_protocol": "report.protocol.file",
    "write_recovery": "report.recovery.document",
    "write_stability": "report.stability.document",
}

if not TYPE_CHECKING:  # a type checker would accept any misspelt name through it

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return list(__all__)
