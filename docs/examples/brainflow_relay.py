"""Serves a BrainFlow board's EEG as BrainVision RDA, for `phaselock bridge rda:127.0.0.1:51244`."""

import argparse
import socket
import struct
import time
from collections import Counter
from typing import Any, Iterator

from brainflow.board_shim import BoardIds, BoardShim, BrainFlowInputParams

GUID = bytes.fromhex("8e45584396c9864caf4a98bbf6c91450")
START, STOP, DATA = 1, 3, 4
LATE_S = 0.1  # How much later than its measurement a sample may have been stamped.
SILENCE_S = 1.0  # A counter of one byte may have gone round in this time.


def message(kind: int, body: bytes = b"") -> bytes:
    return GUID + struct.pack("<ii", 24 + len(body), kind) + body


def start(names: list[str], rate: float) -> bytes:
    head = struct.pack(f"<id{len(names)}d", len(names), 1e6 / rate, *[1.0] * len(names))
    return message(START, head + "".join(name + "\0" for name in names).encode())


def block(number: int, values: Any) -> bytes:
    """One sample, so that the bridge can count lost samples by the blocks' numbers."""
    return message(DATA, struct.pack("<Iii", number % 2**32, 1, 0) + values.astype("<f4").tobytes())


def habit(counts: list[int]) -> tuple[int, int]:
    """The counter's usual step and the samples that share a count: Daisy 2, 1 and Muse 1, 12."""
    changes = [n for n in range(1, len(counts)) if counts[n] != counts[n - 1]]
    steps = Counter((counts[n] - counts[n - 1]) % 256 for n in changes)
    runs = Counter(later - earlier for earlier, later in zip(changes, changes[1:]))
    if not runs or steps.most_common(1)[0][1] < 0.8 * len(changes):
        print("This board has no regular counter, so short losses will not be seen.", flush=True)
        return 1, 0
    return max(1, steps.most_common(1)[0][0]), runs.most_common(1)[0][0]


def messages(board: Any, rows: dict[str, Any], step: int, run: int) -> Iterator[bytes]:
    """After STOP, the bridge judges by the clock how many samples are missing."""
    counter, stamp = rows["package_num_channel"], rows["timestamp_channel"]
    number, last = 0, None
    while True:
        time.sleep(0.01)
        out = b""
        for sample in board.get_board_data().T:
            if last is not None:
                waited = sample[stamp] - last[stamp]
                lost = max(0, int(sample[counter] - last[counter]) % 256 // step - 1) * run
                if waited > SILENCE_S:
                    out += message(STOP)
                elif lost <= (waited + LATE_S) * rows["sampling_rate"]:
                    number += lost
            out += block(number, sample[[*rows["eeg_channels"], rows["marker_channel"]]])
            number, last = number + 1, sample
        yield out


def serve(board: Any, port: int, names: list[str]) -> None:
    rows = BoardShim.get_board_descr(board.get_board_id())
    if "eeg_channels" not in rows:
        raise SystemExit("This board has no EEG channels.")
    count = len(rows["eeg_channels"])
    names = names or [name for name in rows.get("eeg_names", "").split(",") if name]
    names = names or [f"Ch{c + 1}" for c in range(count)]
    if len(names) != count:
        raise SystemExit(f"The board has {count} EEG channels; name each with --names.")
    time.sleep(2)
    step, run = habit([int(n) for n in board.get_board_data()[rows["package_num_channel"]]])
    with socket.create_server(("127.0.0.1", port)) as server:
        print(f"rda:127.0.0.1:{server.getsockname()[1]}", flush=True)
        while True:
            with server.accept()[0] as bridge:
                bridge.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                board.get_board_data()
                try:
                    bridge.sendall(message(STOP) + start([*names, "Marker"], rows["sampling_rate"]))
                    for out in messages(board, rows, step, run):
                        bridge.sendall(out)
                except ConnectionError:
                    print("The bridge has gone; waiting for it.", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("board", help="one of BrainFlow's BoardIds, such as MUSE_2_BOARD")
    parser.add_argument("settings", nargs="*", help="input parameters, such as serial_port=COM3")
    parser.add_argument("--names", default="", help="the channels' names, such as O1,Oz,O2,Pz")
    parser.add_argument("--port", type=int, default=51244)
    given = parser.parse_args()
    if given.board not in BoardIds.__members__:
        parser.error(f"the board must be one of {', '.join(BoardIds.__members__)}")
    settings = BrainFlowInputParams()
    for key, _, value in (each.partition("=") for each in given.settings):
        if key not in vars(settings):
            parser.error(f"{key} is none of {', '.join(vars(settings))}")
        setattr(settings, key, type(getattr(settings, key))(value))
    board = BoardShim(BoardIds[given.board].value, settings)
    board.prepare_session()
    try:
        board.start_stream()
        serve(board, given.port, given.names.split(",") if given.names else [])
    except KeyboardInterrupt:
        pass
    finally:
        board.release_session()


if __name__ == "__main__":
    main()
