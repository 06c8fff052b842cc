# SPDX-License-Identifier: GPL-2.0-only
"""What each host's driver needs in a device tree, stated independently of auo-panel.

For SoCs that can be emulated, the real drivers verify the clocks instead, through the figures in
auo-panel/boards.txt.
"""

from fractions import Fraction

from board.datasheets import DATASHEETS
from edids import MODES, allowed

ODD, EVEN = "dual-lvds-odd-pixels", "dual-lvds-even-pixels"


def named_clock(node, name):
    return dict(zip(node.strings("clock-names"), node.specs("clocks"))).get(name, (None,))


class DisplayChain:
    """The constructor asserts that a merged device tree has one working panel of this model."""

    def __init__(self, tree, model):
        self.tree, self.model, self.links = tree, model, DATASHEETS[model].links
        [self.panel] = [node for node in tree.find(f"auo,{model}") if node.enabled]
        assert self.panel.parent == tree
        self.timing = self.panel.at("panel-timing")
        self.khz, self.htotal, self.vtotal = MODES[model][0]
        if self.timing:
            self.khz = self.timing.cell("clock-frequency") // 1000
            self.htotal, self.vtotal = (sum(self.timing.cell(axis + part) for part in (
                "active", "front-porch", "sync-len", "back-porch")) for axis in "hv")
        assert allowed(model, self.khz, self.htotal, self.vtotal) and self.htotal % self.links == 0
        for name in ("power-supply", "enable-gpios", "backlight", "ddc-i2c-bus"):
            assert name not in self.panel or self.panel.follow(name).enabled, name

        ends = [self.panel.peer(port) for port in sorted(self.panel.numbered("port"))]
        self.host = ends[0].device if ends else next(
            node for node in tree.walk() if node.follow("nvidia,panel") == self.panel)
        assert self.host.enabled
        self.owner = next(node for node in (self.host, self.host.parent, self.host.parent.parent)
                          if "compatible" in node)
        rule = next(rule for pattern, rule in RULES.items() if self.owner.is_a(pattern))
        rule(self)

    def joined(self, *sockets):
        """The panel's ports are joined both ways to these (device, port)s, odd first."""
        assert len(self.panel.numbered("port")) == len(sockets)
        for number, (device, port) in enumerate(sockets):
            assert device.enabled and device.peer(port) == self.panel.endpoint(number)
            assert self.panel.peer(number) == device.endpoint(port)
            marks = {ODD, EVEN} & set(self.panel.numbered("port")[number])
            assert marks == ({(ODD, EVEN)[number]} if len(sockets) == 2 else set())

    def source(self, device, port=0):
        """The enabled device that feeds a port."""
        for end in device.numbered("port")[port].numbered("endpoint").values():
            far = end.follow("remote-endpoint")
            if far and far.enabled and far.follow("remote-endpoint") == end:
                return far.device
        raise AssertionError(f"nothing enabled feeds {device}")

    def gets(self, hz):
        """Asserts that the panel-timing has the clock that the host generates."""
        assert self.timing and abs(hz - 1000 * self.khz) < 1000
        assert allowed(self.model, hz / 1000, self.htotal, self.vtotal)

    def is_on(self, pattern):
        assert all(node.enabled for node in self.tree.find(pattern))


def imx6(v):
    port = 4 if v.owner.is_a("fsl,imx6q-ldb") else 2
    v.joined((v.host, port))
    v.source(v.host, min(v.host.numbered("port")))
    assert ("fsl,dual-channel" in v.owner) == (v.links == 2) and v.khz <= 85000 * v.links
    assert v.links == 1 or v.host.cell("reg") == 0
    if "fsl,data-mapping" in v.host:
        assert (v.host.strings("fsl,data-mapping")[0], v.host.cell("fsl,data-width")) in (
            ("spwg", 18), ("jeida", 24))
    for channel in v.owner.children.values():
        assert not channel.enabled or channel.at("display-timings") or channel.peer(port).enabled


def fsl_ldb(v):
    used = [port for port in (1, 2) if v.host.peer(port) and v.host.peer(port).enabled]
    assert len(used) == v.links and v.khz <= 80000 * v.links
    assert v.host.is_a("fsl,imx8mp-ldb") or used == [1]
    v.joined(*((v.host, port) for port in used))
    v.source(v.host)


def sn65(v):
    assert v.links == 1 or v.host.is_a("ti,sn65dsi84")
    v.joined(*((v.host, 2 + link) for link in range(v.links)))
    lanes, dsi, made = len(v.host.endpoint(0).cells("data-lanes")), v.source(v.host), v.khz
    assert 1 <= lanes <= 4
    assert not v.timing or v.timing.cell("hback-porch") <= 255 * v.links
    if dsi.is_a("brcm,bcm27..-dsi."):
        top = Fraction(3_000_000_000 * lanes, 24)
        v.gets(top / (top // (1000 * v.khz)))
        v.is_on("brcm,bcm2711-(vc5|hvs|pixelvalve1)")
    elif dsi.is_a("st,stm32-dsi"):
        made *= 1.2
        assert allowed(v.model, made, v.htotal * 1.2, v.vtotal)
    if 1 in dsi.numbered("port"):
        v.source(dsi, 1 if dsi.is_a("ti,j721e-dsi") else 0)
    assert made <= 154000 and made * 24 <= 1_000_000 * lanes


def codec(v):
    assert v.links == 1
    v.joined((v.host, 1))
    v.source(v.host)


def tegra(v):
    assert v.links == 1 and not v.host.numbered("port") and not v.panel.numbered("port")


def rcar(v):
    has_pll = v.host.is_a("renesas,r8a77(4c0|990|995)-lvds")
    assert has_pll or v.links == 1
    encoders = [v.host, v.host.follow("renesas,companion")][:v.links]
    v.joined(*((encoder, 1) for encoder in encoders))
    assert not has_pll or all("extal" in node.strings("clock-names") for node in encoders)
    outside = named_clock(v.source(v.host), "dclkin.0")[0]
    gen2 = v.host.is_a("renesas,r8a77(4[234]|9[013])-lvds")
    if not has_pll and not gen2 and (not outside or outside.is_a("fixed-clock")):
        rates = [400e6, outside and outside.cell("clock-frequency")]
        v.gets(min((rate / n for rate in filter(None, rates) for n in range(1, 65)),
                   key=lambda hz: abs(hz - 1000 * v.khz)))


def rockchip(v):
    assert v.links == 1 or v.host.is_a("rockchip,rk3288-lvds")
    assert v.host.strings("rockchip,output") == [("lvds", "duallvds")[v.links - 1]]
    assert v.panel.strings("data-mapping") == ["jeida-18"]
    assert v.panel.peer(0).parent.cell("reg") == 1 and len(v.panel.numbered("port")) == 1
    assert v.source(v.host).follow("iommus").enabled
    assert "phys" not in v.host or v.host.follow("phys").enabled
    v.is_on("rockchip,display-subsystem")


def allwinner(v):
    assert v.links == 1 and "lvds" in v.host.strings("reset-names")
    assert v.panel.strings("compatible")[1:] == ["panel-lvds"] and "width-mm" not in v.panel
    v.joined((v.host, 1))
    v.source(v.host)
    v.is_on("allwinner,.*-display-engine")


def oldi(v):
    pair = [v.host, v.host.follow("ti,companion-oldi")]
    assert bool(pair[1]) == (v.links == 2) and "ti,secondary-oldi" not in v.host
    assert v.links == 1 or "ti,secondary-oldi" in pair[1]
    v.joined(*((node, 1) for node in pair[:v.links]))
    for node in v.host.parent.children.values():
        assert not node.enabled or (v.source(node) == v.owner and node.peer(1).enabled)


def am65x(v):
    assert v.links == 1
    v.joined((v.host, 0))


def stm32mp25(v):
    assert v.panel.strings("data-mapping") == ["jeida-24"]
    v.joined(*((v.host, 1 + link) for link in range(v.links)))
    v.source(v.host)


def dpi(v):
    v.joined((v.host, 0))
    assert v.host.endpoint(0).cell("bus-width") in (18, 24)
    assert v.panel.follow("transmitter-enable-gpios").enabled


RULES = {"fsl,imx(6q|53)-ldb": imx6, "fsl,imx(8mp|93|6sx)-ldb": fsl_ldb, "ti,sn65dsi8[34]": sn65,
         "lvds-encoder|thine,.*": codec, "nvidia,tegra.0-dc": tegra, "renesas,.*-lvds": rcar,
         "rockchip,.*-lvds": rockchip, "allwinner,.*": allwinner, "ti,am625-dss": oldi,
         "ti,am65x-dss": am65x, "st,stm32mp25-lvds": stm32mp25, "brcm,bcm2835-dpi": dpi}
