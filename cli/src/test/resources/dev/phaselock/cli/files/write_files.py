"""Writes files with MNE, NumPy, SciPy and h5py, and beside each what that program reads from it.

NAME.expected has a line each for the options, rate, channels, bad channels, markers and epochs'
times, and NAME.values has the microvolts as float64, one sample after the other.
"""
import datetime
import itertools
import sys
from pathlib import Path
from typing import Any, Iterable, Sequence

import h5py
import mne
import numpy as np
import scipy.io

FOLDER = Path(sys.argv[1])
RANDOM = np.random.default_rng(1)
DATE = datetime.datetime(2020, 2, 3, 4, 5, 6, 250000, datetime.timezone.utc)


def expect(path: Path, values: Any, **lines: Iterable[Any]) -> None:
    stem = FOLDER / path.name
    np.ascontiguousarray(values, "<f8").tofile(f"{stem}.values")
    rows = [[key, *map(str, items)] for key, items in dict(lines, path=[path]).items()]
    Path(f"{stem}.expected").write_text("".join("\t".join(row) + "\n" for row in rows), "utf-8")


def describe(info: Any) -> dict[str, Any]:
    names = [info.ch_names[c] for c in mne.pick_types(info, eeg=True, exclude=[])]
    return {"rate": [info["sfreq"]], "channels": names, "bad": info["bads"]}


def expect_raw(path: Path) -> None:
    raw = mne.io.read_raw_fif(path)
    events, ids = mne.events_from_annotations(raw, regexp=None)
    texts = {code: text for text, code in ids.items()}
    markers = [(at, texts[code]) for at, _, code in events]
    markers += [(at, str(code)) for at, _, code in mne.find_events(raw)]
    date = raw.info["meas_date"]
    lines = describe(raw.info)
    expect(path, 1e6 * raw.get_data(lines["channels"]).T, **lines,
           markers=[f"{at - raw.first_samp}:{text}" for at, text in sorted(markers)],
           times=[date.timestamp() + raw.first_time if date else 0])


def expect_epochs(path: Path, raw_rate: float) -> None:
    epochs = mne.read_epochs(path)
    rate = epochs.info["sfreq"]
    texts = {code: text for text, code in epochs.event_id.items()}
    step = len(epochs.times) + int(np.ceil(rate))
    zero = round(-epochs.tmin * rate)
    date = epochs.info["meas_date"]
    lines = describe(epochs.info)
    expect(path, 1e6 * epochs.get_data(lines["channels"]).transpose(0, 2, 1), **lines,
           markers=[f"{k * step + zero}:{texts[c]}" for k, c in enumerate(epochs.events[:, 2])],
           times=(date.timestamp() if date else 0) + epochs.events[:, 0] / raw_rate + epochs.tmin)


def made_raw(seconds: int, dated: bool) -> Any:
    names = ["Cz", "a name of over 15 letters", "Pz", "HEOG", "pulse", "STI 001", "STI 014"]
    info = mne.create_info(names, 250, ["eeg"] * 3 + ["eog", "misc", "stim", "stim"])
    for c, channel in enumerate(info["chs"][:5]):
        channel.update(cal=1e-8 * (c + 1), range=0.5)
    data = RANDOM.normal(0, 2e-5, (len(names), 250 * seconds))
    data[5:] = 0
    for k, at in enumerate(range(500, 250 * seconds - 250, 150)):
        data[5:, at:at + 5] = [[5], [1 + k % 2]]
    raw = mne.io.RawArray(data, info, first_samp=1234)
    raw.info["bads"] = names[1:3]
    raw.set_meas_date(DATE if dated else None)
    notes = mne.Annotations([0.1, 1.504, 2.9], [0, 0.5, 1], ["cropped", "a: b", "BAD_blinké"])
    return raw.set_annotations(notes).crop(0.5)


def write_fif() -> None:
    raw = made_raw(6, True)
    for kind in ["short", "int", "single", "double"]:
        raw.save(FOLDER / f"{kind}_raw.fif", fmt=kind)
    raw.save(FOLDER / "zipped_raw.fif.gz")
    made_raw(6, False).save(FOLDER / "undated_raw.fif")
    long = made_raw(40, True)
    long.save(FOLDER / "split_raw.fif", split_size="1.1MB")
    long.save(FOLDER / "splitzip_raw.fif.gz", split_size="1.1MB")
    long.save(FOLDER / "sub-1_eeg.fif", split_size="1.1MB", split_naming="bids")
    for path in [*FOLDER.glob("*_raw.fif"), *FOLDER.glob("*_raw.fif.gz"),
                 FOLDER / "sub-1_split-01_eeg.fif"]:
        expect_raw(path)
    for name, source, kind, decim, size in [("single", raw, "single", 1, "2GB"),
                                            ("double", made_raw(6, False), "double", 2, "2GB"),
                                            ("split", long, "single", 1, "1.1MB")]:
        epochs = mne.Epochs(source, mne.find_events(source), {"left/a:b": 1, "right": 2},
                            -0.2, 0.7, decim=decim)
        epochs.save(FOLDER / f"{name}-epo.fif", fmt=kind, split_size=size)
        expect_epochs(FOLDER / f"{name}-epo.fif", 250)
    for path in map(Path, sys.argv[2:]):
        expect_epochs(path, 500)


def expect_array(path: Path, array: Any, axes: Sequence[str]) -> None:
    order = [axes.index(axis) for axis in ["block", "target", "sample", "channel"]]
    blocks, targets, samples, channels = (array.shape[axis] for axis in order)
    expect(path, array.transpose(order), layout=[",".join(axes)], rate=[100], bad=[],
           channels=[f"Ch{c + 1}" for c in range(channels)],
           markers=[f"{k * (samples + 100)}:{k % targets + 1}" for k in range(blocks * targets)],
           times=[k * (samples + 100) / 100 for k in range(blocks * targets)])


def save_hdf5(path: Path, array: Any, version: str, **storage: Any) -> None:
    """As MATLAB's -v7.3: a header of its own before the HDF5 file, and the axes reversed."""
    with h5py.File(path, "w", userblock_size=512, libver=version) as file:
        file.create_dataset("data/EEG", data=array.T, **storage).attrs["MATLAB_class"] = b"double"
        for note in range(12):
            file[f"note{note}"] = [[note]]
    with open(path, "r+b") as plain:
        plain.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")


def write_arrays() -> None:
    sizes = {"channel": 3, "sample": 40, "target": 4, "block": 2}
    types = itertools.cycle(["<f8", ">f4", "<i2", "u1", ">i4", "<i8", "<u2"])
    storages: list[dict[str, Any]] = [
        {},
        {"chunks": True, "compression": "gzip"},
        {"chunks": (2, 2, 2, 2), "compression": "gzip", "shuffle": True, "fletcher32": True},
        {"chunks": (1, 2, 1, 2)},
    ]
    for n, axes in enumerate(itertools.permutations(sizes)):
        array = RANDOM.uniform(0, 200, [sizes[axis] for axis in axes]).astype(next(types))
        np.save(FOLDER / f"c{n}.npy", np.ascontiguousarray(array))
        np.save(FOLDER / f"f{n}.npy", np.asfortranarray(array))
        variables: Any = {"data": {"EEG": array, "f": np.arange(4.0)}} if n % 3 else {"eeg": array}
        scipy.io.savemat(FOLDER / f"v7_{n}.mat", variables, do_compression=n % 2 == 0)
        save_hdf5(FOLDER / f"v73_{n}.mat", array, "earliest" if n < 12 else "latest",
                  **storages[n % 4])
        for name in [f"c{n}.npy", f"f{n}.npy", f"v7_{n}.mat", f"v73_{n}.mat"]:
            expect_array(FOLDER / name, array, axes)


mne.set_log_level("error")
write_fif()
write_arrays()
