# SPDX-License-Identifier: GPL-2.0-only
"""auo-panel's parsers under libFuzzer, ASan and UBSan: seeded and brief."""

import os

import pytest

from edids import BLOBS
from guest import TOP
from host import JOBS, run
from test_check import BOARD, FAULTS
from test_check_hosts import FAULTS as HOST_FAULTS
from test_identify import CASED, DRESSINGS, EDID, FORMATS
from trees import compile_case, compile_tree

RUNS = 15000


@pytest.fixture(scope="module")
def fuzzer(tmp_path_factory):
    out = tmp_path_factory.mktemp("fuzzer")
    run("make", JOBS, "-C", TOP / "tools/auo-panel", f"O={out}", "CC=clang",
        "MAIN=../tests/auo-panel/fuzz.c",
        "CFLAGS=-O2 -g -Werror -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all "
        "-fno-sanitize-coverage=trace-cmp,stack-depth")
    return out / "auo-panel"


@pytest.mark.parametrize("kind", ["edid", "tree"])
@pytest.mark.parametrize("seed", [1, 2])
def test_no_crash_leak_or_hang(fuzzer, tmp_path, kind, seed):
    seeds = tmp_path / "seeds"
    seeds.mkdir()
    if kind == "edid":
        texts = [DRESSINGS[dress](write(EDID)) for write in (FORMATS | CASED).values()
                 for dress in ("plain", "utf-16")]
        for i, data in enumerate([*BLOBS.values(), *texts]):
            (seeds / str(i)).write_bytes(data)
    else:
        for name, (base, edit, *_) in HOST_FAULTS.items():
            compile_case(base, edit, seeds / f"host-{name}.dtb")
        for name, (edit, *_) in FAULTS.items():
            compile_tree(BOARD + edit, seeds / f"{name}.dtb")
    said = run(fuzzer, f"-seed={seed}", f"-runs={RUNS}", "-max_len=4096", "-timeout=60",
               "-close_fd_mask=3", "-verbosity=0", "-print_final_stats=1", seeds,
               cwd=tmp_path,
               env={**os.environ, "ASAN_OPTIONS": "malloc_context_size=0:quarantine_size_mb=8"})
    assert f"number_of_executed_units: {RUNS}" in said
