"""The peers' side of `peers`: peers.py TASK FOLDER prints each peer's best time and its answer as JSON."""

import importlib
import json
import sys
import time
from pathlib import Path

import numpy as np
from scipy import ndimage, optimize, signal

task, folder = sys.argv[1], Path(sys.argv[2])
x = np.fromfile(folder / "x")


def timed(name, work, repeats=1):
    """`repeats` scales the time of work that the peer would have to do that many times."""
    answer, best, runs, started = work(), np.inf, 0, time.perf_counter()
    while runs < 3 or time.perf_counter() - started < 1.5:
        before = time.perf_counter()
        work()
        best, runs = min(best, time.perf_counter() - before), runs + 1
    return {"name": name, "ms": 1000 * best * repeats, "answer": np.ravel(answer).astype(float).tolist()}


def package(name, module, work):
    try:
        peer = importlib.import_module(module)
    except ImportError:
        return {"name": name}
    return timed(name, lambda: work(peer))


def r_peaks():
    return [
        package("SleepECG", "sleepecg.heartbeats", lambda peer: peer.detect_heartbeats(x, 360) / 360),
        package("NeuroKit2", "neurokit2", lambda nk: nk.ecg_findpeaks(nk.ecg_clean(x, 360), 360)["ECG_R_Peaks"] / 360),
    ]


def pulses(rate=64):
    def two_moving_averages():
        """Elgendi et al. (2013), which is NeuroKit2's default method. It finds peaks and no feet."""
        clean = signal.sosfiltfilt(signal.butter(2, [0.5, 8], "band", fs=rate, output="sos"), x)
        energy = np.maximum(clean, 0) ** 2
        short, long = (ndimage.uniform_filter1d(energy, round(seconds * rate)) for seconds in (0.111, 0.667))
        blocks = ndimage.find_objects(ndimage.label(short > long + 0.02 * energy.mean())[0])
        return [(block.start + clean[block].argmax()) / rate for (block,) in blocks if block.stop - block.start >= 0.111 * rate]

    return [
        package("NeuroKit2", "neurokit2", lambda nk: nk.ppg_findpeaks(nk.ppg_clean(x, rate), rate)["PPG_Peaks"] / rate),
        timed("Elgendi's method in SciPy", two_moving_averages) | {"isStandIn": True},
    ]


def sample_entropy():
    tolerance = 0.15 * x.std()
    return [
        package("antropy", "antropy", lambda peer: peer.sample_entropy(x, order=2, tolerance=tolerance)),
        package("NeuroKit2", "neurokit2", lambda nk: nk.entropy_sample(x, dimension=2, tolerance=tolerance)[0]),
    ]


def entropy_profile():
    def total():
        apart = np.abs(x[:, None] - x)
        pairs = np.triu_indices(len(x) - 2, 1)
        two = np.maximum(apart[:-2, :-2], apart[1:-1, 1:-1])
        shorter, longer = (np.sort(np.floor(d[pairs] * 1000 + 0.5)) for d in (two, np.maximum(two, apart[2:, 2:])))
        tolerances = np.union1d(shorter, longer)
        b, a = (np.searchsorted(d, tolerances, "right") for d in (shorter, longer))
        return np.log(b[a > 0] / a[a > 0]).sum()

    return [timed("NumPy", total)]


def two_step_beta(rate=250):
    ppg, starts = np.fromfile(folder / "ppg"), np.round(np.fromfile(folder / "r_peaks") * rate).astype(int)

    def fit(pressure, terms):
        change = terms - terms[0]
        mu, eta, _ = np.linalg.lstsq(change, pressure - pressure[0], rcond=None)[0]
        moving = mu * terms[:, 0] + eta * terms[:, 1]
        elastic, volume, high = pressure - moving, change[:, 2], pressure > pressure.mean()
        beta = volume[high] @ np.log(elastic[high] / elastic[0]) / (volume[high] @ volume[high])
        return beta, 1 - np.mean((elastic - elastic[0] * np.exp(beta * volume)) ** 2) / pressure.var()

    def median_beta():
        velocity = np.gradient(ppg) * rate
        terms = np.column_stack([np.gradient(velocity) * rate, velocity, ppg])
        return np.median([fit(x[a:b], terms[a:b])[0] for a, b in zip(starts, starts[1:])])

    return [timed("NumPy", median_beta)]


def transfer_function():
    since = np.arange(len(x)) / 1000 - 11.2

    def residuals(p):
        residues, poles, _ = signal.residue(p[:2], [1, *p[2:5], 0])
        return x - p[5] - (np.exp(np.outer(np.maximum(since, 0), poles)) @ residues).real

    def mse_at_the_true_delay():
        return np.mean(optimize.least_squares(residuals, [0.1, 1.5, 4, 5, 1.5, 0], method="lm").fun ** 2)

    return [timed("SciPy, one delay × 5,001", mse_at_the_true_delay, repeats=5001)]


def load_csv():
    def last_row(pandas):
        table = pandas.read_csv(folder / "x.csv")
        return table.iloc[-1, 1:].to_numpy() + len(table)

    return [package("pandas", "pandas", last_row)]


print(json.dumps(globals()[task]()))
