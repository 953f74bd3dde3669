"""The protocol of a trial: first page, numbered sections and acts."""
