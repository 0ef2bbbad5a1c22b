# SPDX-License-Identifier: GPL-2.0
"""The cases that need no chip."""

import re
import shutil
import subprocess

import accounting  # noqa: F401
import captures  # noqa: F401
import chips
import following  # noqa: F401
import naming  # noqa: F401
import raspberry_pi  # noqa: F401
import reading  # noqa: F401
import rough_edges  # noqa: F401
from harness import SCRATCH, TOP, case, has, main, run, same
from tinygram.chips import CHIPS


@case
def every_controller_is_known():
    bindings = {path.stem.partition(",")[2] for path in (TOP / "dt-bindings").glob("*,*.yaml")}
    names = {name.removesuffix("-panel") for name in bindings if "common" not in name}
    same(set(CHIPS), names)
    same(set(chips.CHIPS), names)
    for chip in CHIPS.values():
        has((TOP / "drivers/controllers/Kbuild").read_text(),
            rf"_{chip.title}\) \+= {chip.module}\.o")


@case
def the_manual_page_has_every_option():
    page = (TOP / "Documentation/tinygram.1").read_text().replace("\\-", "-")
    options = {option for command in ("import", "tune", "check")
               for option in re.findall(r"--[a-z][\w-]+", run(command, "--help").out)}
    assert len(options) > 15
    same({option for option in options if option not in page}, set())
    for chip in CHIPS:
        has(page, chip)


@case
def runs_from_where_it_is_installed():
    (SCRATCH / "bin").mkdir()
    command = shutil.copy(TOP / "scripts/tinygram", SCRATCH / "bin")
    has(subprocess.run([command], capture_output=True, text=True).stderr, "modules are not in")
    shutil.copytree(TOP / "tools/tinygram", SCRATCH / "share/tinygram/python/tinygram",
                    ignore=shutil.ignore_patterns("__pycache__"))
    has(subprocess.check_output([command, "import", "nju6680", "-"], input="cmd(0x81, 40);",
                                stderr=subprocess.DEVNULL, text=True), "njr,contrast = <40>;")
    same(list(SCRATCH.glob("share/**/*.pyc")), [])


main()
