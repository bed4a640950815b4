"""The engine: time, inputs, alerts and memory. It knows no rule."""
