"""The frozen data that everything else passes around. Imports nothing else of the package."""
