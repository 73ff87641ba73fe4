"""Defects and test time, estimated before any failure is seen (Malaiya's overview)."""
