"""The parts of which every outlet to the sea is made. A system's monitor holds those that it needs.

| Part | Job |
|---|---|
| `Permit` | The coil, and why it is off. It serves alone where nothing goes overboard |
| `StopOrder` | `stop` and `resume`. A `Permit` brings it |
| `Valve` | Whether anything is going out, and whether it stopped when told to |
| `Meter` | A reading that the record goes on using when it fails |
| `Readiness` | The `healthy` signals, and `.fault` |
| `Whereabouts` | The bans of place and speed, and the countdown to a boundary |
| `NoFlow`, `UnseenFlow` | The doubts that a flow meter and a valve's switch cast on each other |
| `DischargeLog` | `discharge` and `sample` records, to which each `Witness` adds its figures |
| `Outlet` | One of each of those, run in the right order |
| `Running` | Whether the plant is in use |
| `OilMeter` | The only part that knows of oil |

`declared.py` has what their declarations share. `separator.py` is the example to follow.
"""
