#!/usr/bin/env python3
"""Writes NAME.csv beside each NAME.cir: what ngspice finds for its .print card, at a very small step."""
import bisect
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

STEPS = 20_000
PREFIXES = {"p": 1e-12, "n": 1e-9, "u": 1e-6}


def seconds(word):
    return float(word[:-1]) * PREFIXES[word[-1]]


def simulate(text):
    """Each vector of ngspice's rawfile, by name."""
    with tempfile.TemporaryDirectory() as folder:
        deck, raw = Path(folder, "deck.cir"), Path(folder, "deck.raw")
        deck.write_text(text)
        subprocess.run(["ngspice", "-b", "-r", raw, deck], check=True, capture_output=True,
                       env={**os.environ, "SPICE_ASCIIRAWFILE": "1"})
        header, body = raw.read_text().split("Values:\n")
    names = re.findall(r"^\t\d+\t(\S+)", header, re.M)
    words = body.split()
    parse = lambda word: complex(*map(float, word.split(",")))
    return {name: [parse(word) for word in words[k + 1::len(names) + 1]] for k, name in enumerate(names)}


def own_current(part):
    """ngspice has a branch for V and L, and must be asked for any other current."""
    return None if part[0] in "vl" else f"@{part}[{'current' if part[0] == 'i' else 'i'}]"


def column(vectors, probe):
    names = probe[2:-1].split(",")
    if probe[0] == "i":
        return vectors[f"i({own_current(names[0]) or names[0]})"]
    plus, *minus = (vectors[f"v({name})"] for name in names)
    return [a - b for a, b in zip(plus, minus[0])] if minus else plus


def interpolate(times, values, time):
    k = min(max(bisect.bisect_left(times, time), 1), len(times) - 1)
    return (values[k - 1] + (values[k] - values[k - 1]) * (time - times[k - 1]) / (times[k] - times[k - 1])).real


def reference(text):
    analysis, *probes = re.search(r"^\.print (.*)", text, re.M)[1].split()
    saved = [own_current(probe[2:-1]) or "" for probe in probes if probe[0] == "i"]
    text = re.sub(r"^\.print .*", f".save all {' '.join(saved)}\n.options reltol=1e-6", text, flags=re.M)
    if analysis == "ac":
        vectors = simulate(text)
        columns = [column(vectors, probe) for probe in probes]
        return [["frequency", *(f"{part}({probe})" for probe in probes for part in ("re", "im"))]] + [
            [f"{hertz.real:.9g}", *(f"{part:.7g}" for values in columns for part in (values[k].real, values[k].imag))]
            for k, hertz in enumerate(vectors["frequency"])]

    # At this step a line needs no breakpoints, and they can multiply without end.
    text = re.sub(r"^(T\d.*z[0o]=\S+)", r"\1 rel=100 abs=100", text, flags=re.M)
    # The card's own step stays, since the sources' defaults come from it.
    card = re.search(r"^\.tran (\S+) (\S+)(?: (\d\S*))?( uic)?$", text, re.M)
    step, stop, start = seconds(card[1]), seconds(card[2]), seconds(card[3] or "0n")
    vectors = simulate(text.replace(card[0], f".tran {card[1]} {card[2]} 0 {stop / STEPS:g}{card[4] or ''}"))
    times, columns = [time.real for time in vectors["time"]], [column(vectors, probe) for probe in probes]
    return [["time", *(f'"{probe}"' if "," in probe else probe for probe in probes)]] + [
        [f"{k * step:.6g}", *(f"{round(interpolate(times, values, k * step), 9) + 0:.5g}" for values in columns)]
        for k in range(round(start / step), round(stop / step) + 1)]


for path in map(Path, sys.argv[1:]) if sys.argv[1:] else sorted(Path(__file__).parent.glob("*.cir")):
    path.with_suffix(".csv").write_text("".join(",".join(row) + "\n" for row in reference(path.read_text())))
