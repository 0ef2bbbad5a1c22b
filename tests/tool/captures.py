# SPDX-License-Identifier: GPL-2.0
"""import reads logic analysers' exports and fbtft's nodes as the chip ends up."""

from harness import case, each, has, imports, same

# An NJU6680's start-up as (RS, byte), with a pixel that looks like a contrast; the last word counts
BUS = [(0, 0xab), (0, 0x26), (0, 0x2f), (1, 0x81), (1, 1), (0, 0xaf), (0, 0x81), (0, 40)]
COMMANDS = [byte for rs, byte in BUS if not rs]
# What another device on the bus gets
FOREIGN = [0x00, 0x81, 0x07]
I2C = [0x80, 0xab, 0xc0, 0xff, 0, 0x26, 0x81, 40]


def lines(*groups):
    return "".join(f"{line}\n" for group in groups
                   for line in ([group] if isinstance(group, str) else group))


def i2c(prefix, address, values):
    return [f"{prefix}Address write: {address:02X}",
            *(f"{prefix}Data write: {value:02X}" for value in values)]


def serial_samples(cs, words):
    return [f"0.1,{clock},{byte >> bit & 1},{cs},{rs}" for rs, byte in words
            for bit in reversed(range(8)) for clock in (0, 1)]


def parallel_samples(cs, words):
    """The data change in the very sample in which WR rises."""
    return [f"1,{','.join(f'{value:08b}'[::-1])},{wr},{rs},{cs}" for rs, byte in words
            for wr, value in ((0, byte), (1, 0))]


@each({
    "9-bit": lines(f"spi-1: {rs << 8 | byte:02X}" for rs, byte in BUS),
    "3-line": "spi-1: AB 26 81 28 B0 10 00 E8 01 81 00\nspi-1: AF\n",
    "i2c": lines(i2c("i2c-1: ", 0x3f, I2C)),
    "pulseview": lines("1-2 SPI: MOSI bits: 1",
                       (f"1-9 SPI: MISO data: {0xff * rs:02X}" for rs, _ in BUS),
                       (f"1-9 SPI: MOSI data: {byte:02X}" for _, byte in BUS),
                       "1-9 SPI: MOSI transfer: " + " ".join(f"{byte:02X}" for _, byte in BUS)),
    "pulseview i2c": lines(i2c("1-9 I²C: Address/Data: ", 0x3f, I2C)),
    "saleae": lines("Time [s],Packet ID,MOSI,MISO",
                    (f"0.1,0,{byte:#04x},{0xff * rs:#04x}" for rs, byte in BUS)),
    "saleae, no RS": lines("sep=;", "TIME [S]; PACKET ID; MOSI; MISO", ";;;",
                           (f"0,1;;x ({byte:#04x});" for byte in COMMANDS)),
    "saleae table": lines('name,type,start_time,duration,"mosi","miso"', '"SPI","enable",0,0,,',
                          (f'"SPI","result",0.1,0.1,{byte:#04x},0xFF' for byte in COMMANDS)),
    "saleae i2c": lines("Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK",
                        (f"0.1,0,0x7E,{byte:#04x},Write,ACK" for byte in I2C),
                        (f"0.2,1,0x7F,{byte:#04x},Read,ACK" for byte in FOREIGN)),
    "saleae i2c table": lines('name,type,start_time,duration,"ack","address","read","data"',
                              '"I2C","address",0,0,true,0x3F,false,',
                              (f'"I2C","data",0,0,true,,,{byte:#04x}' for byte in I2C)),
    "serial samples": lines("Time [s],SCLK,MOSI,nCS,D/C", serial_samples(0, BUS),
                            serial_samples(1, [(0, byte) for byte in FOREIGN])),
    "parallel samples": lines("; a comment", "Time,D0,D1,D2,D3,D4,D5,D6,D7,WR,RS,CS",
                              parallel_samples(0, BUS),
                              parallel_samples(1, [(0, byte) for byte in FOREIGN])),
})
def capture(name, text):
    same(imports("nju6680", text).properties["njr,contrast"], "<40>")


@each({
    "i2c": ("nju6680", lines(i2c("i2c-1: ", 0x3f, I2C), i2c("i2c-1: ", 0x50, FOREIGN)), "0x3f"),
    "decoders": ("nju6680", "spi-1: AB 26 81 07 2F AF\nspi-2: AB 26 81 28 2F AF\n", "spi-2"),
    "start bytes": ("ili9325", "spi-1: 90 00\nspi-1: 74 00 29\nspi-1: 76 00 28\n"
                    "spi-1: 70 00 29\nspi-1: 72 00 07\n", "0x74"),
})
def several_devices(name, bus):
    chip, text, panel = bus
    has(imports(chip, text).err, f"error: say which device is the panel: .*--device '{panel}'")
    result = imports(chip, text, "--device", panel)
    has(result.out, "(contrast|vcom-high) = <40>")
    has(result.err, r":\d+: warning: the traffic of .* is left out")


@each({
    "vcd": (b"$timescale 1ns $end\n$var wire 1 a CS $end\n#0 1a\n", "sigrok-cli -I vcd"),
    "sr": (b"PK\3\4\0\0version\0metadata\0logic-1-1\0", "sigrok-cli -i FILE -O csv"),
    "saleae": (b"<SALEAE>\0\0\0\0", "export"),
    "no names": ("Time [s],Channel 0,Channel 1\n0.0,0,1\n0.1,1,1\n", ":1: .*name the channels"),
    "decimal": ("Time [s],Packet ID,MOSI,MISO\n0.1,0,171,0\n0.2,0,38,0\n", ":2: .*hexadecimal"),
})
def says_once_what_to_do(name, capture):
    result = imports("nju6680", capture[0])
    same((result.status, result.err.count("\n")), (1, 1))
    has(result.err, capture[1])


@case
def the_parallel_decoder_s_loss_is_named():
    text = lines(f"parallel-1: {byte:02x}\nparallel-2: {rs}" for rs, byte in BUS)
    has(imports("nju6680", text).err, ":15: warning: .*leaves out the word after this")


def node(entry_mode, more=""):
    return imports("ili9325", f"""other {{ bgr; gamma = "1"; }};
        display@0 {{ compatible = "ilitek,ili9325"; {more}
            init = <0x1000003 {entry_mode} 0x1000030 0x707 0x1000012 0x1a 0x1000007 0x133>; }};
        __overrides__ {{ bgr = <&display>, "bgr?"; }};""")


@case
def fbtft_has_the_last_word():
    plain = node(0x1030)
    assert "ilitek,bgr" not in plain.properties
    same(plain.properties["ilitek,gamma-positive"], "<0 0 6 5 4 1 7 2>")
    has(plain.err, "no bgr, so fbtft(?s:.*)no gamma, so fbtft")

    given = node(0x30, 'bgr; gamma = "1 2 3 4 5 6 7 0 1 2\\n0 0 0 0 0 0 0 0 0 0";')
    assert "ilitek,bgr" in given.properties
    same(given.properties["ilitek,gamma-positive"], "<5 6 7 0 1 2 3 4>")
    assert "fbtft" not in given.err
    has(node(0x30, 'gamma = "1 2";').err, ":2: error: this gamma")
    has(imports("ili9325", "init = <0x1000003 0x1030>;").err, "fbtft sets bgr.*the whole node")
