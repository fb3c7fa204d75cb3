"""Writes one SampleBlock to standard output: 3 s of a 10 Hz cosine of 20 µV at 45°."""

import math
import struct
import sys
import time
from pathlib import Path

import avro.io
import avro.schema

RATE_HZ = 250

schema = avro.schema.parse(Path(sys.argv[1]).read_text())
values = [20 * math.cos(2 * math.pi * 10 * n / RATE_HZ + math.radians(45)) for n in range(3 * RATE_HZ)]
block = {
    "subject": "s01",
    "recording": "from-python",
    "publisher": "example",
    "first_sample": 0,
    "rate_hz": RATE_HZ,
    "time_us": time.time_ns() // 1000,
    "channels": ["Oz"],
    "markers": [],
    "end_of_recording": True,
    "samples": struct.pack(f"<{len(values)}f", *values),
    "notices": [],
}
avro.io.DatumWriter(schema).write(block, avro.io.BinaryEncoder(sys.stdout.buffer))
