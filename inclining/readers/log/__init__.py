"""An electronic inclinometer's log: a text table of time and angles, as phone apps and loggers save it."""

from inclining.readers.log.angles import ANGLE_UNITS, AngleUnit, LogColumn
from inclining.readers.log.records import LOG_BYTES, Log, read_log

__all__ = ["ANGLE_UNITS", "LOG_BYTES", "AngleUnit", "Log", "LogColumn", "read_log"]
