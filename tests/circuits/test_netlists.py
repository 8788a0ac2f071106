"""SPICE's text. The files imitate what LTspice, ngspice and KiCad write."""

import pytest

import symresp as sr

LTSPICE = """* C:\\Users\\me\\Documents\\LTspice\\filter.asc
V1 N001 0 PULSE(0 5 0 0 0) AC 1 Rser=500
R§top out N001 1.5k tol=1 pwr=0.1
C1 out 0 500µ V=16 Irms=0 Rser=0 Lser=0 mfg="Some Maker" pn="X 1" type="Al electrolytic"
.tran 0 5 0 1m
;ac dec 10 1 1Meg
.backanno
.end
"""
KICAD = """.title KiCad schematic
.save all
.probe alli
.tran 1u 10m
V1 Net-_R1-Pad1_ GND DC 0 PULSE( 0 5 0 0 0 ) AC 1
R1 Net-_R1-Pad1_ /out 2k
C1 /out GND 500u
.end
"""
NGSPICE = """Low pass of 1 s
.param r = 4k/2  c='1/r'
vin in 0 dc=0 pwl 0,0 0,5 $ a step
xa in out section params: value={r}
.subckt section p q value=1
r1 p q r={value}
c1 q 0
* a comment between the parts of a line
+ {c}
.ends section
.control
shell touch ran
.endc
.end
R9 out 0 1
"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("text", [LTSPICE, KICAD, NGSPICE], ids=["ltspice", "kicad", "ngspice"])
def test_files_read_as_they_are(text, encoding, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    path = tmp_path / "filter.cir"
    path.write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert sr.circuit(path).v("OUT") == sr.signal("5 - 5e^(-t)")
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize(
    ("word", "value"),
    [
        ("1MEG", "10^6"),
        ("1m", "1/1000"),
        ("4.7µ", "47/10^7"),
        ("10kOhm", "10^4"),
        ("10kΩ", "10^4"),
        ("4k7", "4700"),
        ("2R2", "11/5"),
        ("1e3k", "10^6"),
        ("{2k + 1/2}", "4001/2"),
        ("{1/(2pi*1k)}", "1/(2000pi)"),
        ("{2**3 + sqrt(4)}", "10"),
        ("Rs", "Rs"),
        ("{2*Rs + Rb}", "2*Rs + Rb"),
        ("{R_1 R_2/(R_1 + R_2)}", "R_1*R_2/(R_1 + R_2)"),
    ],
)
def test_values(word, value):
    resistance = sr.circuit(f"I1 0 a 1\nR1 a 0 {word}").v("a")
    assert resistance == sr.signal(value, assume="Rs > 0, Rb > 0")


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("{10u(t)}", "10"),
        ("{10u}", "1/10^5"),
        ("{5e^(-2t) + 3sin(2pi t)}", "5e^(-2t) + 3sin(2 pi t)"),
        ("{u(t - 2m)}", "u(t - 1/500)"),
        ("SINE(1 2 0.5)", "1 + 2sin(pi t)"),
        ("DC 3 SINE() AC 1", "3"),
        ("PULSE(0 1 1 0 0 1 3 2)", "u(t-1) - u(t-2) + u(t-4) - u(t-5)"),
        ("PWL(1 2 2 4)", "2 + 2(t-1)u(t-1) - 2(t-2)u(t-2)"),
        ("PWL(1 2 +1 4)", "2 + 2(t-1)u(t-1) - 2(t-2)u(t-2)"),
        ("DC 1 AC 2 90 3", "1 - 2sin(3t)"),
    ],
)
def test_sources(source, expected):
    assert sr.circuit(f"V1 a 0 {source}\nR1 a 0 1").v("a") == sr.signal(expected)


@pytest.mark.parametrize("title", ["RC low pass filter", "Circuit", "Voltage divider: 2 resistors (a, b)", "", "* x"])
def test_titles(title):
    assert sr.circuit(f"{title}\nV1 a 0 6\nR1 a b 1\nR2 b 0 2").v("b") == sr.signal(4)


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ("C1 a 0 1F", "line 1, C1: SPICE reads 1F as 1e-15; write 1 "),
        ("R1 a 0 2R", r"reads 2R as 2; .* \{2\*R\}"),
        ("R1 a 0 {2R}", "reads 2R as 2"),
        ("R1 a 0 1M", "1e-3; write 1MEG"),
        (".param x=1M\nR1 a 0 {x}", "line 2, R1: .* 1MEG"),
        ("V1 a 0 SIN(0 1 1MHz)", "1MEG"),
        ("V1 a 0 {exp(-at)}", r"a\*t"),
        ("V1 a 0 10 u(t)", "stands in braces"),
        ("Vsupply a 0 5 6", "line 1, Vsupply"),
        ("SW1 a 0 closes={2T}", r"2e12; .* 2\*T"),
        ("R1 a 0", "line 1, R1: write it as in"),
        ("R1 a 0 {1", "no partner"),
        ("R1 a 0 {__import__(1)}", "line 1, R1"),
        ("R1 a 0 {t}", "must not depend on t"),
        ("R1 a 0 1 m=2", "m= is not read"),
        ("D1 a 0 model", "line 1, D1: .* nonlinear"),
        ("S1 a 0 c 0 model", "nonlinear"),
        ("E1 a 0 value={v(a)^2}", "nonlinear"),
        ("R1 a 0 1\nr1 a 0 2", "line 2, r1: the name is used twice, first in line 1"),
        ("E1 b 0 x 0 2", "line 1, E1: there is no node x"),
        ("F1 a 0 Vx 2", "no controlling source Vx"),
        ("L1 a 0 1\nL2 a 0 1\nK1 L1 L2 1.1", "line 3, K1: .* larger than 1"),
        ("L1 a 0 1\nK1 L1 L2 0.5", "no coil L2"),
        (".ic v(x)=1", "no node x"),
        (".parm r=1", "line 1, .parm: this directive is not known"),
        (".param p={q} q={p}\nR1 a 0 p", "defined by itself"),
        (".control\nrun", "no .endc"),
        ("X1 a 0 lm358", "no .subckt lm358"),
        (".subckt s p\nX1 p s\n.ends\nX1 a s", "contains itself"),
        (".subckt s p\nR1 p 0 1F\n.ends\nX1 a s", "line 2, X1.R1"),
        (".subckt s p\n.ends\nX1 a 0 s", "1 nodes, but 2"),
    ],
)
def test_errors_name_the_line_and_the_element(lines, words):
    with pytest.raises(sr.SymrespError, match=words):
        sr.circuit(f"{lines}\nR9 a 0 1")


@pytest.mark.parametrize(("uses", "depth", "words"), [(1, 30, "nesting of subcircuits"), (10, 9, "number of elements")])
def test_subcircuits_are_limited(uses, depth, words):
    lines = [".subckt s0 p", ".ends"]
    for level in range(1, depth + 1):
        lines += [f".subckt s{level} p", *(f"X{k} p s{level - 1}" for k in range(uses)), ".ends"]
    with pytest.raises(sr.SymrespError, match=words):
        sr.circuit("\n".join([*lines, f"X1 a s{depth}", "R1 a 0 1"]))


def test_other_files_are_not_opened(tmp_path):
    other = tmp_path / "more.cir"
    other.write_text("R2 a 0 1\n")
    with pytest.warns(sr.ReadingWarning, match="line 3: .include is not followed"):
        assert sr.circuit(f"I1 0 a 1\nR1 a 0 1\n.include {other}").v("a") == sr.signal(1)


def test_a_constant_beside_a_step_is_doubted():
    with pytest.warns(sr.ReadingWarning, match="zero before t = 0"):
        sr.circuit("V1 a 0 {5 + 10u(t)}\nR1 a 0 1")


def test_a_suffix_that_is_also_a_symbol_is_doubted():
    with pytest.warns(sr.ReadingWarning, match=r"line 2: .* write 2\*V"):
        sr.circuit("V1 a 0 V\nV2 b 0 {2V}\nR1 a b 1")


def test_a_value_of_an_x_line_overrides_the_subcircuits_own():
    netlist = ".subckt load p\n.param r=1\nR1 p 0 {r}\n.ends\nX1 a load r=5\nX2 a load\nI1 0 a 6"
    assert sr.circuit(netlist).i("X1.R1") == sr.signal(1)
