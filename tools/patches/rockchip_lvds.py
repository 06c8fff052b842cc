# SPDX-License-Identifier: GPL-2.0-only
"""The fix for a rockchip_lvds.c that loses its panel, and the module that has it."""

import fcntl
import re
import subprocess
from pathlib import Path

FOLDER = "drivers/gpu/drm/rockchip"
FILE = f"{FOLDER}/rockchip_lvds.c"


def has_fault(text: str) -> bool:
    return "lvds->panel = NULL;" in text and "lvds->bridge->funcs = " in text


def mend(text: str) -> str:
    """Leave the panel bridge its own functions, and remove those that replaced them."""
    for pattern in (r"\t\tlvds->bridge->driver_private = .*?rockchip_lvds_bridge_funcs;\n\n",
                    r"static int\nrockchip_lvds_bridge_get_modes\(.*?\n};\n\n",
                    r"static inline struct rockchip_lvds \*brige_to_lvds\(.*?\n}\n\n"):
        text, count = re.subn(pattern, "", text, count=1, flags=re.S)
        if not count:
            raise LookupError("no place for the fix: rockchip_lvds.c has changed shape")
    return text


def mended_module(image: Path) -> dict[str, bytes]:
    """For a kernel of the emulated board. Nothing, if its own driver is sound."""
    stock, folder = image / "kernel/source" / FOLDER, image / "stock/rockchip"
    text = (stock / "rockchip_lvds.c").read_text()
    if not has_fault(text):
        return {}
    folder.mkdir(parents=True, exist_ok=True)
    with (folder / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        mended, module = folder / "rockchip_lvds.c", folder / "rockchipdrm.ko"
        if not module.exists() or mended.read_text() != mend(text):
            mended.write_text(mend(text))
            subprocess.run(["cp", "-rsn", f"{stock.resolve()}/.", folder], check=True)
            subprocess.run(["make", "-j2", "-sC", image / "kernel", "ARCH=arm",
                            "CROSS_COMPILE=arm-linux-gnueabihf-", f"M={folder}", "modules",
                            *(image / "kernel/variables").read_text().splitlines()],
                           check=True, env={"PATH": "/usr/bin:/bin"})
        return {module.name: module.read_bytes()}
