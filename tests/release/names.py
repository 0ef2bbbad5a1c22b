#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0
"""Usage: names.py check BOARD.dtb OVERLAY-DIRECTORY
       names.py record BOARD.dtb RELEASE MANUAL-PAGE...

Inside the simulator: check that every release's names are still given, or record those
of the drivers that are loaded. See README for the files.
"""

import re
import sys
from pathlib import Path

import dtmerge
import system

HERE = Path(__file__).resolve().parent
RENAMED = "renamed:"


def read(path):
    """{lines of config.txt: [the words of each device]}"""
    entries = {}
    for entry in re.split(r"\n(?=\S)", re.sub(r"(?m)^#.*\n", "", path.read_text()).strip()):
        lines, *devices = entry.strip().split("\n\t")
        entries[lines] = [device.split() for device in devices]
    return entries


def missing(expected, found):
    """A device may gain names, but each must be found with all that it had."""
    left = [set(words) for words in found]
    for words in expected:
        match = next((device for device in left if device >= set(words)), None)
        if match:
            left.remove(match)
            continue
        nearest = max(left, key=lambda device: len(device & set(words)), default=set())
        yield (f"{words[0]} lacks {' '.join(sorted(set(words) - nearest))}; "
               f"the nearest has {' '.join(sorted(nearest - set(words))) or 'nothing else'}")


def cut_off(found):
    """Programs know a DRM driver's framebuffer by the end of its name."""
    names = [word for words in found if "/graphics/" in words[0]
             for word in words if word.startswith("name=")]
    return [f"{name} does not end in drmfb" for name in names or ["no framebuffer's name"]
            if not name.endswith("drmfb")]


def parameters(path):
    overrides = system.load(path).child("__overrides__")
    return overrides.props if overrides else {}


def check(board, today):
    def released(overlay):
        if not (today / overlay.name).exists():
            yield "the overlay is gone"
            return
        for name in sorted(parameters(overlay).keys() - parameters(today / overlay.name)):
            yield f"the parameter {name} is gone"
        for lines, devices in read(overlay.parent / "names" / overlay.stem).items():
            then = [[word for word in words if word != RENAMED] for words in devices]
            now = [words for words in devices if RENAMED not in words]
            for overlays, expected in (overlay.parent, then), (today, now):
                which = "today's" if overlays == today else "its own"
                yield from (f"{lines}, with {which} overlay: {fault}"
                            for fault in missing(expected, board.names(overlays, lines)))

    def framebuffer(overlay):
        yield from cut_off(board.names(today, f"dtoverlay={overlay.stem}"))

    cases = {}
    for release in sorted({path.parent for path in HERE.glob("*/*.dtbo")}):
        cases[f"{release.name} modules"] = missing(
            read(release / "names/modules")["modules"], system.modules())
        cases.update((f"{release.name} {overlay.stem}", released(overlay))
                     for overlay in sorted(release.glob("*.dtbo")))
    cases.update((f"{overlay.stem} ends in drmfb", framebuffer(overlay))
                 for overlay in sorted(today.glob("*.dtbo")))

    print(f"KTAP version 1\n1..{len(cases)}")
    failed = False
    for number, (name, case) in enumerate(cases.items(), 1):
        try:
            faults = list(case)
        except dtmerge.Refused as error:
            faults = [str(error)]
        print(*(f"# {fault}\n" for fault in faults), "not " * bool(faults), f"ok {number} {name}",
              sep="")
        failed |= bool(faults)
    sys.exit(failed)


def has_display(found):
    return any("/drm/" in words[0] for words in found)


def naming_lines(board, overlay):
    """A line with all the nodes that the overlay adds, then with each parameter that names"""
    def words(lines):
        found = board.names(overlay.parent, lines)
        return {word for device in found for word in device
                if has_display(found) and "modes=" not in word}

    offered = parameters(overlay)
    plain = f"dtoverlay={overlay.stem}" + ",backlight-gpio=5" * ("backlight-gpio" in offered)
    if "vci-microvolt" in offered:
        # On some chips it is the LCD's own supply.
        plain = next(filter(words, (f"{plain},vci-microvolt={uv}" for uv in (3300000, 9000000))))
    usual = words(plain)
    yield plain
    for name, targets in sorted(offered.items()):
        lines = f"{plain},{name}" + "=6" * name.endswith("-gpio")
        sets_vendor_property = re.search(rb"\w,\w", targets)
        if not sets_vendor_property and words(lines) - usual:
            yield lines


def write(path, entries):
    with open(path, "w") as file:
        print("# SPDX-License-Identifier: GPL-2.0", file=file)
        for lines, devices in entries.items():
            print(f"\n{lines}", *(" ".join(words) for words in devices), sep="\n\t", file=file)


def record(board, release, *pages):
    manual = "\n".join(Path(page).read_text(encoding="utf-8") for page in pages)
    examples = [" ".join(block.split()) for block in re.findall(
        r"dtoverlay=[a-z0-9]+-[^\s`]*(?:\n *dt(?:param|overlay)=\S*)*", manual)]
    (release / "names").mkdir()
    write(release / "names/modules", {"modules": system.modules()})
    for overlay in sorted(release.glob("*.dtbo")):
        lines = [block for block in examples if f"dtoverlay={overlay.stem}" in block]
        lines += naming_lines(board, overlay)
        entries = {block: board.names(release, block) for block in lines}
        for block, found in entries.items():
            if not has_display(found):
                sys.exit(f"{block} gives no display")
        write(release / "names" / overlay.stem, entries)


if __name__ == "__main__":
    if sys.argv[1] == "check":
        check(system.Board(sys.argv[2]), Path(sys.argv[3]))
    else:
        record(system.Board(sys.argv[2]), HERE / sys.argv[3], *sys.argv[4:])
