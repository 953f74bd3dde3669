"""Hulls that are not fully known: a family of them, and the member that agrees best with the data."""
