"""Futures that are played out from the simulation's present state, checked, and rolled back."""
