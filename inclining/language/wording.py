"""The words that every output is written with."""

from collections.abc import Mapping

from inclining.language.errors import InputError
from inclining.language.phrasebook import Phrasebook


class Wording(Phrasebook):
    """The words of one language. Call it with a key and the values for the phrase's gaps."""

    def topic(self, topic: str) -> Mapping[str, str]:
        """Return every phrase of a topic, or raise `InputError` if the user's edits of it are broken."""
        loaded = self.load(topic)
        if loaded.faults:
            raise InputError(loaded.faults, loaded.file)
        return loaded.phrases
