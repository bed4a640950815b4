"""The figures that belong to no one system, written down a second time.

The survey and the voyages take nothing from the engine or from the limits that `config` computes. A slip
there would otherwise be repeated here, and pass.
"""

PROMPT_S = 0.25
"""How soon after a rule falls due the engine must have acted."""

ALERT_CLAUSE = "MSC.302(87)"
SILENCE_S = 30.0  # MSC.302(87)
ESCALATION_S = 300.0  # MSC.302(87)
HORN_TEST_S = 5.0
FIX_LIFE_S = 5.0
JUMP_DISTRUST_S = 10.0
