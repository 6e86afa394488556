#!/usr/bin/env python3
"""Writes the vectors in this folder from thesis equation 3.3, with 40 digits. Needs mpmath."""
import pathlib
import random

from mpmath import exp, fprod, fsum, mp, mpc, mpf, nstr

mp.dps = 40
GAIN = mpf("0.2517433")
POLES = [mpc("-0.10178", "2.82183"), mpc("-0.40252", "2.32412"), mpc("-0.79570", "0.97295")]
ZEROS = [mpc(0, "3.52955"), mpc(0, "4.46260")]
POLES += [pole.conjugate() for pole in POLES]
ZEROS += [zero.conjugate() for zero in ZEROS]
RESIDUES = [
    GAIN * fprod(p - z for z in ZEROS) / fprod(p - q for q in POLES if q != p) for p in POLES
]
RATES = [("44100", "48000"), ("48000", "44100"), ("3000", "7000"), ("48000", "16000"),
         ("8000", "8000"), ("44100", "48001.37")]
FRAMES = 60


def h(t):
    return fsum(r * exp(p * t) for r, p in zip(RESIDUES, POLES)).real if t >= 0 else 0


for in_text, out_text in RATES:
    in_rate, out_rate = mpf(in_text), mpf(out_text)
    lower = min(in_rate, out_rate)
    numbers = random.Random(in_text + out_text)
    samples = [numbers.randrange(-64, 65) / 64 for _ in range(FRAMES)]
    outputs = [
        lower / in_rate
        * fsum(a * h((n / out_rate - m / in_rate) * lower) for m, a in enumerate(samples))
        for n in range(int(FRAMES * out_rate / in_rate + 0.5))
    ]
    lines = [f"{in_text} {out_text} {len(samples)} {len(outputs)}"]
    lines += [str(a) for a in samples] + [nstr(y, 17) for y in outputs]
    path = pathlib.Path(__file__).with_name(f"table-3.1-{in_text}-to-{out_text}.txt")
    path.write_text("\n".join(lines) + "\n")
