"""Writes the simulated files in this folder with other projects' encoders: SciPy, hdf5storage, h5py and the flac tool.

The tests compute the same waves: ecg[i] = sin(0.05 i), abp[i] = 90 + 20 cos(0.03 i), for i below 200.
"""
import os
import subprocess

import h5py
import hdf5storage
import numpy as np
from scipy.io import savemat

os.chdir(os.path.dirname(os.path.abspath(__file__)))
i = np.arange(200)
ecg, abp = np.sin(0.05 * i), 90 + 20 * np.cos(0.03 * i)
both = np.column_stack([ecg, abp])


def cells(*items):
    array = np.empty(len(items), dtype=object)
    array[:] = items
    return array


def save73(name, variables):
    hdf5storage.savemat(name, variables, store_python_metadata=False, truncate_existing=True, compress_size_threshold=0)


savemat("v4.mat", {"ecg": ecg, "abp": abp.astype("f4"), "fs": 250.0, "note": "simulated"}, format="4")
savemat("v6.mat", {"ecg": ecg[:, None], "abp": abp, "Fs": np.uint8(250), "peaks": np.int16([31, 157])})
savemat("v7-struct.mat", {"subject": {"signals": {"ecg": ecg, "abp": abp}, "sample_rate": 250.0}}, do_compression=True)
savemat("v7-rows.mat", {"data": both.T, "labels": cells("ecg", "abp"), "header": {"srate": 250.0}}, do_compression=True)
savemat("v7-time.mat", {"t": i / 250, "ecg": ecg, "abp": abp, "spectrum": ecg * 1j}, do_compression=True)
savemat("v7-time-column.mat", {"data": np.column_stack([4.0 * i, both]), "names": cells("time_ms", "ecg", "abp")}, do_compression=True)
savemat("v7-channels.mat", {"channels": np.array([("ecg", ecg, 250.0), ("abp", abp, 250.0)], dtype=[
    ("name", "O"), ("data", "O"), ("samples_per_second", "O")])}, do_compression=True)
savemat("acqknowledge.mat", {"data": both, "labels": ["ecg", "abp"], "units": ["mV", "mmHg"], "isi": 4.0, "isi_units": "ms",
                             "start_sample": 0.0})
save73("v73.mat", {"rec": {"data": both, "labels": cells("ecg", "abp"), "fs": 250.0}, "peaks": np.int16([31, 157])})

savemat("no-rate.mat", {"val": np.int16([[1, -2, 3, 32767]])})
savemat("two-rates.mat", {"ecg": ecg, "fs_ecg": 250.0, "abp": abp[::4], "abpFs": 62.5})
savemat("dropped.mat", {"time": np.delete(i / 250, range(50, 60)), "ecg": np.delete(ecg, range(50, 60))})
savemat("bomb.mat", {"x": np.zeros(60_000_000, "u1"), "fs": 1.0}, do_compression=True)
deep = {"x": ecg}
for _ in range(40):
    deep = {"inner": deep}
savemat("deep.mat", deep, do_compression=True)

# Two channels and two blocks ten seconds apart, as 16-bit counts. The second channel is off in the first block.
savemat("labchart.mat", {
    "data": np.int16(np.arange(250)), "datastart": [[1.0, 101], [-1, 201]], "dataend": [[100.0, 200], [-1, 250]],
    "samplerate": [[100.0, 100], [0, 50]], "titles": ["ECG", "Pressure"], "unittext": ["V", "mmHg"], "unittextmap": [[1.0, 1], [-1, 2]],
    "scaleunits": [[0.5, 0.25], [0, 2]], "scaleoffset": [[0.0, 0], [0, -100]], "tickrate": [[100.0], [100]],
    "blocktimes": [738000.5, 738000.5 + 10 / 86400], "com": [[-1.0, 2, 25, 1, 2]], "comtext": ["rest", "cold"]})

# The test writes a real path over the placeholder.
save73("external.mat", {"fs": 250.0})
with h5py.File("external.mat", "a") as file:
    file.create_dataset("x", (100,), "u1", external=[("placeholder" * 20, 0, 100)])

# Two correlated channels with noise, so that the encoder uses linear prediction and its stereo modes.
n = np.arange(40_000)
first = (3000 * np.sin(0.02 * n)).astype(int) + (n * n * 7919 >> 5) % 41
stereo = np.column_stack([first, first + n % 7]).astype("<i2")
subprocess.run(["flac", "-8", "-f", "-s", "--no-padding", "--no-seektable", "--blocksize=1024", "--force-raw-format", "--endian=little",
                "--sign=signed", "--channels=2", "--bps=16", "--sample-rate=96000", "-o", "stereo.flac", "-"],
               input=stereo.tobytes(), check=True)
