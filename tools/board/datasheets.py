# SPDX-License-Identifier: GPL-2.0-only
"""What the datasheets demand. The driver is judged by this, so none of it is the driver's."""

import math
from dataclasses import dataclass

T1_MAX, T7_MAX = 10_000, 10_000


@dataclass(frozen=True)
class Sheet:
    links: int
    t2_min: int
    t3_min: int
    size: tuple[int, int] = (0, 0)
    t4_min: int = 400_000
    t5_t6_min: int = 200_000

    @property
    def limits(self) -> dict[str, tuple[float, float]]:
        """Least and greatest length of each interval, in microseconds.

        Only VDD's switch can be watched. T2 starts once VDD has risen, which may be
        at once or after all of T1, and must hold in both cases. Likewise, T4 starts
        once VDD has fallen, which may take all of T7.
        """
        return {"T2": (T1_MAX + self.t2_min, 50_000), "T5": (self.t5_t6_min, math.inf),
                "T6": (self.t5_t6_min, math.inf), "T3": (self.t3_min, 50_000),
                "T4": (T7_MAX + self.t4_min, math.inf)}

    @property
    def least_on(self) -> float:
        return self.limits["T2"][0] + self.limits["T5"][0]

    @property
    def least_off(self) -> float:
        return self.limits["T6"][0] + self.limits["T3"][0]


SHEETS = {
    "b150xg02": Sheet(links=1, t2_min=5000, t3_min=500, size=(1024, 768)),  # assumed
    "b154ew02": Sheet(links=1, t2_min=0, t3_min=0, size=(1280, 800)),
    "b154pw02": Sheet(links=2, t2_min=5000, t3_min=500, size=(1440, 900)),
    "b154pw04": Sheet(links=2, t2_min=5000, t3_min=500, size=(1440, 900)),
    "b154sw01": Sheet(links=2, t2_min=0, t3_min=0, size=(1680, 1050)),
}
# These have a parameter of their own in the Raspberry Pi's overlay, and ready-made overlays.
RELEASED_MODELS = ("b150xg02", "b154ew02", "b154pw02", "b154pw04", "b154sw01")
# Any other notebook panel has this sequence, which is assumed.
GENERIC = "panel-lvds-notebook"
SEQUENCES = SHEETS | {GENERIC: Sheet(links=0, t2_min=5000, t3_min=500, t4_min=1_000_000,
                                     t5_t6_min=300_000)}

MEANINGS = {"T2": "VDD switched to LVDS valid", "T5": "LVDS valid to backlight on",
            "T6": "backlight off to LVDS off", "T3": "LVDS off to VDD off",
            "T4": "VDD switched off to on (+T7)"}
