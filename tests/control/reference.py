"""Random loops, and an independent analysis of them in mpmath: sign changes on a fine grid, and numerical roots."""

import random

import mpmath as mp
import numpy as np

import symresp as sr


def random_loop(seed, discrete=False):
    """Integer coefficients, highest power first, from random real and complex roots."""
    rng = random.Random(seed)

    def factor():
        if discrete:
            return rng.choice([[10, rng.randint(-12, 9)], [100, rng.randint(-90, 90), rng.randint(30, 95)]])
        return rng.choice([[1, rng.choice([-2, -1, 1, 2, 3, 5, 8, 13])], [1, rng.randint(1, 6), rng.randint(10, 60)]])

    poles = [factor() for _ in range(rng.randint(1, 3))] + [[1, -1 if discrete else 0]] * rng.choice([0, 1, 1, 2])
    zeros = [factor() for _ in range(rng.randint(0, 2))]
    zeros = [zero for zero in zeros if zero not in poles]
    num, den = [1], [1]
    for p in poles:
        den = np.convolve(den, p)
    for p in zeros:
        if len(num) + len(p) - 1 < len(den):
            num = np.convolve(num, p)
    gain = rng.choice([1, 1, 1, -1]) * rng.choice([3, 7, 19, 47, 211])
    return [gain * int(c) for c in num], [int(c) for c in den]


def system(num, den, delay=0, discrete=False):
    L = sr.tf(num, den, dt=1 if discrete else None)
    return L * f"exp(-{delay} s)" if delay else L


class Response:
    def __init__(self, num, den, delay=0, discrete=False):
        self.num, self.den, self.delay, self.discrete = num, den, delay, discrete
        self.grid = np.geomspace(1.0003e-3, np.pi - 1e-6 if discrete else 3000, 60_000)
        point = np.exp(1j * self.grid) if discrete else 1j * self.grid
        self.values = np.polyval(num, point) / np.polyval(den, point) * np.exp(-delay * point)

    def __call__(self, omega):
        point = mp.expj(omega) if self.discrete else mp.j * omega
        return mp.polyval(self.num, point) / mp.polyval(self.den, point) * mp.exp(-self.delay * point)

    def _zeros(self, samples, function, most=None):
        places = np.nonzero(samples[:-1] * samples[1:] < 0)[0][:most]
        with mp.workdps(25):
            return [mp.findroot(function, self.grid[k : k + 2].tolist(), solver="anderson") for k in places]

    def gain_margins(self, most=None):
        sine = np.where(self.values.real < 0, self.values.imag, np.nan)
        found = self._zeros(sine, lambda omega: mp.sin(mp.arg(self(omega))), most)
        return [(float(omega), float(1 / abs(self(omega)))) for omega in found]

    def phase_margins(self):
        found = self._zeros(abs(self.values) - 1, lambda omega: mp.log(abs(self(omega))))
        return [(float(omega), float(mp.degrees(mp.arg(-self(omega))))) for omega in found]


def roots(coefficients):
    with mp.workdps(40):
        return [complex(x) for x in mp.polyroots(coefficients, maxsteps=2000, extraprec=400)]


def closed_poles(num, den, gain=1):
    padded = [0] * (len(den) - len(num)) + list(num)
    return roots([d + gain * n for d, n in zip(den, padded)])


def unstable_with_delay(num, den, delay):
    """The argument principle on D + N·exp(-τs), round a large rectangle just right of the axis."""
    up = np.geomspace(1e-9, 4000, 200_000)
    side = np.linspace(1e-7, 4000, 2000)
    path = np.concatenate([[1e-7], 1e-7 + 1j * up, side + 4000j, 4000 + 1j * side[::-1], [4000]])
    phase = np.unwrap(np.angle(np.polyval(den, path) + np.polyval(num, path) * np.exp(-delay * path)))
    return round((phase[0] - phase[-1]) / np.pi)
