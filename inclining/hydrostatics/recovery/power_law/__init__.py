"""The published method: separate power laws through the handbook's points."""
