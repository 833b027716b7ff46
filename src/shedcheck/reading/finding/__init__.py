"""Sheets and trees to claims. A finder only says where a value stands."""
