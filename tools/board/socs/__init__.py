# SPDX-License-Identifier: GPL-2.0-only
"""The SoCs that a kernel on registers of RAM can play."""

from socs import allwinner, imx, imx8, rcar, rockchip, tegra

SOCS = [soc for family in (imx, imx8, rcar, rockchip, allwinner, tegra) for soc in family.SOCS]
