"""A fair hull through a few taped sections, the keel, the deck and whatever else was measured."""
