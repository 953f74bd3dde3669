"""A hull whose surface is known, from offsets, sections or a mesh."""
