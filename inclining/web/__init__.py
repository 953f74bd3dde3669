"""The local page: a server for one surveyor that edits trial files and shows what the commands compute."""
