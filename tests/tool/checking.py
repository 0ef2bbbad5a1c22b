# SPDX-License-Identifier: GPL-2.0
"""check finds each cause on a simulated board, and gives its cure."""

import socket

from harness import case, compile_board, each, guest, has, same

check = guest.check


@each({
    "disabled": ('&spi { status = "disabled"; };', r"gram-sim-spi is disabled\. cure: set its"),
    "deferred": ('&backlight { status = "disabled"; };', r"probe is deferred.*cure: .*backlight"),
    "refused": ("&panel { hit,contrast = <99>; hit,bais = <9>; };",
                r"refused: .*hit,contrast: 99 is not allowed.*cure: correct that property.*"
                r"does not read hit,bais\. cure: did you mean hit,bias\?"),
    "misspelt, polarity, never drawn": (
        "&panel { hit,contrsat = <9>; reset-gpios = <&gpio RESET ACTIVE_HIGH>; };",
        r"does not read hit,contrsat\. cure: did you mean hit,contrast\? problem: The driver "
        r"warns: reset-gpios: .*cure: use GPIO_ACTIVE_LOW.*Nothing has drawn.*tinygram tune"),
})
def finds(name, fault):
    guest.board(compile_board("hd66741-spi", fault[0]))
    status, out = check()
    same(status, 1)
    has(out, f"^problem: [^:]*{fault[1]}")


@case
def finds_no_overlay():
    guest.board()
    has(check()[1], "^problem: No overlay is applied.*cure: ")


@case
def finds_a_module_that_is_not_loaded_or_not_there():
    guest.board()
    guest.shell("rmmod hd66108")
    guest.board(compile_board("hd66108-i80-8"))
    has(check()[1], "^problem: The module hd66108 is installed, but not loaded.*modprobe hd66108")
    guest.shell('mv "$SIM_MODULES" "$SIM_MODULES.away"')
    out = check()[1]
    guest.shell('mv "$SIM_MODULES.away" "$SIM_MODULES" && modprobe hd66108')
    has(out, r"^problem: The module hd66108 is not installed for the kernel \d.*dkms")


@case
def finds_bus_errors_then_blanking():
    guest.board(compile_board("hd66741-spi"))
    guest.write("/sys/kernel/debug/gram-sim/0/fail", b"bus 0 2")
    guest.draw(b"\xff")
    guest.write("/sys/class/graphics/fb*/blank", b"4")
    has(check()[1], r"^problem: \d+ attempts .* failed.*cure: .*problem: The panel is blanked")


@case
def finds_a_chip_that_lost_its_state():
    guest.board(compile_board("nju6680-i80-8"))
    guest.draw(b"\xff")
    guest.write("/sys/kernel/debug/gram-sim/0/control", b"wipe")
    for i in range(6):
        guest.draw(bytes([255 * (i & 1)] * 4))
    has(check()[1], r"problem: The chip has lost its state.*restarts 1, refresh_bytes [1-9]")


@case
def a_healthy_board_gives_a_report():
    """The faults of the boards before, under the same name, do not count."""
    guest.board(compile_board("hd66741-spi", '&panel { hit,contrast = <30>; };'))
    guest.draw(b"\xff")
    status, out = check()
    same(status, 0)
    has(out, r"^note: Nothing is wrong.* kernel: \d.*HD66741 at spi.*128x80 contrast 30.*"
        r"frames [1-9].*errors 0.*hit,contrast = <30>;.*vcc-supply: 3000000 uV.*\(default\)")
    assert f" {socket.gethostname()}" not in out and "root@" not in out
