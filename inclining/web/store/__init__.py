"""The working folder and its trial files: saved whole, with undo, and losing no version."""
