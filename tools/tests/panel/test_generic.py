# SPDX-License-Identifier: GPL-2.0-only
"""Any other notebook panel, with the node that auo-panel writes from its EDID."""

import pytest

from board.datasheets import GENERIC
from board.demo import described_rig
from board.guest import GuestError
from board.rig import Rig
from edids import BLOBS, FOREIGN, edit, is_lvds, named, panel_timing, totals
from guest_checks import CYCLE, ERROR, Board
from host import tool_json

pytestmark = pytest.mark.full

TIMING = panel_timing(69300, (1366, 48, 32, 10), (768, 3, 6, 16))
QUICK = True
NODE = f'data-mapping = "jeida-18"; {TIMING}'
DELAYS = """power-on-delay-ms = <60>; power-off-delay-ms = <70>; power-cycle-delay-ms = <1500>;
           backlight-on-delay-ms = <450>; backlight-off-delay-ms = <120>;"""


def generic(extra, **more):
    return Rig(GENERIC, compatible=GENERIC, marks=("",), extra=extra, **more)


RIGS = {**{name: generic(f'data-mapping = "{name}"; width-mm = <344>; {TIMING}')
           for name in ("jeida-18", "jeida-24", "vesa-24")},
        "no-mapping": generic(TIMING), "no-timing": generic('data-mapping = "vesa-24";'),
        "waits": generic(DELAYS + NODE), "links": generic(f"link-count = <3>; {NODE}"),
        "long": generic(f"backlight-on-delay-ms = <300000>; {NODE}"),
        "text": generic(f'power-on-delay-ms = "5"; {NODE}'),
        "ddc": generic(f'data-mapping = "vesa-24"; {TIMING}', ddc=True)}


@pytest.mark.parametrize("mapping", ["jeida-18", "jeida-24", "vesa-24"])
def test_follows_the_assumed_sequence(board, mapping):
    assert totals(board.start_display(mapping)) == [(69300, 1456, 793)]
    assert board.open_display()["width_mm"] == 344
    board.run(f"{CYCLE} && {CYCLE}")
    trace = board.valid_trace(cycles=2)
    assert trace.ldb_format == mapping and trace.intervals["T4"][0] >= 1_010_000
    assert board.log("panel-auo-lvds-generic panel") == []


def test_delays_of_the_node_are_applied(board):
    board.start_display("waits")
    board.run(f"{CYCLE} && {CYCLE}")
    intervals = board.trace().intervals
    for name, ms in {"T2": 10 + 60, "T3": 70, "T4": 10 + 1500, "T5": 10 + 450,
                     "T6": 10 + 120}.items():
        assert 1000 * ms <= min(intervals[name]) < 1000 * (ms + 10), name
    assert board.log("panel-auo-lvds-generic panel") == []


@pytest.mark.parametrize("rig, words", [
    ("long", "backlight-on-delay-ms is 300000, must be 0 to 5000"),
    ("text", "power-on-delay-ms must be one cell"), ("links", "link-count is 3, must be 1 to 2"),
    ("no-mapping", "data-mapping must be"), ("no-timing", "panel-timing is missing"),
    ("ddc", "found ACME 2007 (1680x1050)")])
def test_invalid_input_is_an_error(board, rig, words):
    board.set("i2c.edid", FOREIGN.hex())
    board.plug(rig)
    [(level, output)] = board.log("panel-auo-lvds-generic panel")
    assert level == ERROR and words in output and not board.bound() and board.trace().lines == []


def enable_each(image, dumps):
    """Returns the dumps that auo-panel refused. The emulated host's limits do not count."""
    rigs, refused = {}, []
    for path in dumps:
        try:
            rigs[f"rig{len(rigs)}"] = described_rig(["--edid", path, "--generic"], ddc=True), path
        except GuestError as error:
            assert "because" in str(error) or "timing" in str(error), error
            refused += [path] * ("the emulated host is limited" not in str(error))
    with Board(image, {name: rig for name, (rig, _) in rigs.items()}, quick=True) as board:
        for name, (_, path) in rigs.items():
            first = tool_json("identify", path)["modes"][0]
            board.set("i2c.edid", path.read_bytes()[:256].hex())
            assert totals(board.start_display(name)) == [
                (first["clock_khz"], first["htotal"], first["vtotal"])], path
            board.run(f"{CYCLE} && {CYCLE}")
            board.valid_trace(cycles=2)
            assert board.log("panel-auo-lvds-generic panel") == [], path
            board.reset()
    return refused


def test_made_up_dumps(main_image, tmp_path):
    dumps = {"two-links": FOREIGN, "monitor": edit(FOREIGN, {21: b"\x2b"}),
             "24-bit": edit(named(BLOBS["b154ew02"], b"LP154WX4"), {19: b"\x04\xa0"})}
    for name, edid in dumps.items():
        (tmp_path / name).write_bytes(edid)
    assert enable_each(main_image, sorted(tmp_path.iterdir())) == [tmp_path / "monitor"]


def test_every_real_dump_works_or_is_refused_with_a_reason(main_image, corpus):
    foreign = [path for path, family in corpus.items() if not family]
    refused = enable_each(main_image, foreign)
    assert [path for path in refused if is_lvds(path.read_bytes())] == []
