"""Simulated Modbus units, and the faults that real ones have."""
