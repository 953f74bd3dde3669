"""Comparing a set of criteria or of trial limits with the book, and saving the result."""
