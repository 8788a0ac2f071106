"""Random circuits, solved exactly and simulated by ngspice. SYMRESP_CIRCUITS=500 runs this at length."""

import os
import random
import shutil
import subprocess

import numpy as np
import pytest

import symresp as sr

pytestmark = pytest.mark.skipif(shutil.which("ngspice") is None, reason="ngspice is not installed")

SEEDS = range(int(os.environ.get("SYMRESP_CIRCUITS", "24")))
END = 4
TIMES = [0.13, 0.41, 0.87, 1.37, 1.83, 2.63, 3.41, 3.91]  # none is at an edge
WAVEFORMS = [
    "DC 3",
    "PULSE(1 -2 0.25 0.5 0.25 1)",
    "PULSE(0 2 0 0.25 0.25 0.5 1.5)",
    "SIN(1 2 0.5 0.5 1 30)",
    "SIN(0 1 0.25)",
    "PWL(0 1 0.5 1 1 -1 2 0.5)",
    "EXP(0 2 0.25 0.5 2 1)",
]


class RandomCircuit:
    """The same lines go to both programs, except switches and amplifiers, which ngspice gets as nearly ideal ones."""

    def __init__(self, seed):
        self.pick = random.Random(seed)
        self.ours, self.theirs, self.last_positions = [], [], []
        self.nodes = ["0", *(f"n{k}" for k in range(1, self.pick.randint(3, 5)))]
        for index, node in enumerate(self.nodes[1:], 1):  # a tree of resistors, so that ngspice finds one steady state
            self.add(f"R{index} {node} {self.pick.choice(self.nodes[:index])} {self.value()}")
        self.add(f"V1 in 0 {self.pick.choice(WAVEFORMS)} AC 1")
        self.add(f"Rin in {self.pick.choice(self.nodes[1:])} {self.value()}")
        self.add(f"I1 {self.pair()} {self.pick.choice(WAVEFORMS[:2])}")
        self.probes = [f"v({node})" for node in self.nodes[1:]] + ["i(V1)"]
        switches_later = seed % 3 == 0
        self.add_storage(2 if switches_later else self.pick.randint(2, 5))
        self.add_controlled("EFGH"[seed % 4])
        for index in range(self.pick.randint(1, 2) if switches_later else seed % 2):
            self.add_switch(index, self.pick.choice([1, 1.5, 2]) if switches_later else 0)
        if seed % 5 < 2:
            self.add(f"Ra {self.pick.choice(self.nodes[1:])} minus {self.value()}")
            self.add(f"Rf minus out {self.value()}")
            self.add("Eamp out 0 opamp 0 minus", "Eamp out 0 0 minus 1e6")
            self.probes.append("v(out)")

    def add(self, line, *theirs):
        self.ours.append(line)
        self.theirs += theirs or [line]

    def value(self):
        return self.pick.choice(["1", "2", "3", "500m", "1.5", "4"])

    def pair(self):
        return " ".join(self.pick.sample(self.nodes, 2))

    def add_storage(self, count):
        coils = []
        for index in range(count):
            first, second = self.pair().split()
            if self.pick.random() < 0.5:
                self.add(f"C{index} {first} {second} {self.value()}")
                continue
            self.add(f"L{index} {first} m{index} {self.value()}")
            self.add(f"RL{index} m{index} {second} {self.value()}")
            coils.append(f"L{index}")
        self.probes += [f"i({coil})" for coil in coils]
        if len(coils) == 2:
            self.add(f"K1 {coils[0]} {coils[1]} 0.5")

    def add_controlled(self, kind):
        control = "V1" if kind in "FH" else self.pair()
        first, second = self.pair().split()
        self.add(f"{kind}1 {first} x {control} {self.pick.choice(['0.1', '-0.2'])}")
        self.add(f"Rx x {second} 2")

    def add_switch(self, index, time):
        first, second = self.pair().split()
        closes = self.pick.random() < 0.5
        before, after = (0, 1) if closes else (1, 0)
        self.last_positions.append(f"RW{index} s{index} {second} {'1u' if closes else '1e9'}")
        self.add(f"RS{index} {first} s{index} {self.value()}")
        self.add(
            f"SW{index} s{index} {second} {'closes' if closes else 'opens'}={time}",
            f"S{index} s{index} {second} c{index} 0 ideal",
            f"VS{index} c{index} 0 PULSE({before} {after} {time} 1u 1u 100 200)",
        )

    def simulated(self, analysis, folder, settled=False):
        lines = self.theirs
        if settled:
            lines = [line for line in lines if not line.startswith(("S", "VS"))] + self.last_positions
        options = [
            ".model ideal sw vt=0.5 ron=10u roff=1e8",
            ".options reltol=1e-5 chgtol=1e-6 abstol=1e-7 method=gear",
        ]
        control = [".control", analysis, "set wr_singlescale", f"wrdata out.txt {' '.join(self.probes)}", ".endc"]
        (folder / "in.cir").write_text("\n".join(["random", *lines, *options, *control, ".end", ""]))
        subprocess.run(["ngspice", "-b", "-n", "in.cir"], cwd=folder, capture_output=True, timeout=60, check=False)
        return np.loadtxt(folder / "out.txt", ndmin=2)


@pytest.mark.parametrize("seed", sorted({*SEEDS, 30}))  # 30 leaves long sums of radicals and exponentials as states
def test_signals_agree(seed, tmp_path):
    drawn = RandomCircuit(seed)
    table = drawn.simulated(f"tran 1m {END} 0 1m", tmp_path)
    assert table[-1, 0] == pytest.approx(END), "ngspice gave up"
    circuit = sr.circuit("\n".join(drawn.ours))
    for column, probe in enumerate(drawn.probes, 1):
        expected = np.interp(TIMES, table[:, 0], table[:, column])
        assert circuit[probe](TIMES) == pytest.approx(expected, abs=2e-4 * (1 + max(abs(expected)))), probe


@pytest.mark.parametrize("seed", SEEDS[::2])
def test_transfer_functions_agree(seed, tmp_path):
    drawn = RandomCircuit(seed)
    ((hertz, *parts),) = drawn.simulated("ac lin 1 0.2 0.2", tmp_path, settled=True)
    circuit = sr.circuit("\n".join(drawn.ours))
    for probe, real, imaginary in zip(drawn.probes, parts[::2], parts[1::2]):
        G, s = circuit.tf("V1", probe), 2j * np.pi * hertz
        value = np.polyval(list(map(float, G.num)), s) / np.polyval(list(map(float, G.den)), s)
        assert value == pytest.approx(complex(real, imaginary), abs=1e-5, rel=3e-5), probe
