"""Arguments and exit codes, a module a command. May import any other part."""

from inclining.cli.app import main

__all__ = ["main"]
