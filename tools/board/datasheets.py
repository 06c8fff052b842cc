# SPDX-License-Identifier: GPL-2.0-only
"""The datasheets' limits, typed independently of the driver so that they can verify it."""

import math
from dataclasses import dataclass

T1_MAX, T7_MAX = 10_000, 10_000
# Added to T5 and T6, for a PLL that has yet to lock and a PWM that finishes its period
ALLOWANCE = 10_000


@dataclass(frozen=True)
class Datasheet:
    links: int
    t2_min: int
    t3_min: int
    size: tuple[int, int] = (0, 0)
    t4_min: int = 400_000
    t5_t6_min: int = 200_000

    @property
    def limits(self) -> dict[str, tuple[float, float]]:
        """Minimum and maximum length of each interval, in microseconds.

        The trace shows only the VDD switch, and not the voltage. T2 starts when VDD has risen,
        which takes from 0 to the maximum of T1, and must hold in both cases. Likewise, T4 starts
        when VDD has fallen, which may take the maximum of T7.
        """
        return {"T2": (T1_MAX + self.t2_min, 50_000), "T5": (self.t5_t6_min, math.inf),
                "T6": (self.t5_t6_min, math.inf), "T3": (self.t3_min, 50_000),
                "T4": (T7_MAX + self.t4_min, math.inf)}

    @property
    def min_power_on(self) -> float:
        return self.limits["T2"][0] + self.limits["T5"][0] + ALLOWANCE

    @property
    def min_power_off(self) -> float:
        return self.limits["T6"][0] + self.limits["T3"][0] + ALLOWANCE


DATASHEETS = {
    "b150xg02": Datasheet(links=1, t2_min=5000, t3_min=500, size=(1024, 768)),  # assumed
    "b154ew02": Datasheet(links=1, t2_min=0, t3_min=0, size=(1280, 800)),
    "b154pw02": Datasheet(links=2, t2_min=5000, t3_min=500, size=(1440, 900)),
    "b154pw04": Datasheet(links=2, t2_min=5000, t3_min=500, size=(1440, 900)),
    "b154sw01": Datasheet(links=2, t2_min=0, t3_min=0, size=(1680, 1050)),
}
# These have a parameter of their own in the Raspberry Pi's overlay, and ready-made overlays.
RELEASED_MODELS = ("b150xg02", "b154ew02", "b154pw02", "b154pw04", "b154sw01")
# Any other notebook panel has this sequence, which is assumed.
GENERIC = "panel-lvds-notebook"
SEQUENCES = DATASHEETS | {GENERIC: Datasheet(links=0, t2_min=5000, t3_min=500, t4_min=1_000_000,
                                             t5_t6_min=300_000)}

# The properties with which a generic node sets the minimum of an interval
DELAYS = {"power-on-delay-ms": ("T2", T1_MAX), "power-off-delay-ms": ("T3", 0),
          "power-cycle-delay-ms": ("T4", T7_MAX), "backlight-on-delay-ms": ("T5", 0),
          "backlight-off-delay-ms": ("T6", 0)}

MEANINGS = {"T2": "VDD switched to LVDS valid", "T5": "LVDS valid to backlight on",
            "T6": "backlight off to LVDS off", "T3": "LVDS off to VDD off",
            "T4": "VDD switched off to on (+T7)"}
