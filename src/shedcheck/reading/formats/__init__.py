"""Bytes to sheets or a tree, one module for each format."""
