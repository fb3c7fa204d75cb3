"""Prints the Avro records on standard input, one a line, given their schema."""

import io
import sys
from pathlib import Path

import avro.io
import avro.schema

reader = avro.io.DatumReader(avro.schema.parse(Path(sys.argv[1]).read_text()))
data = sys.stdin.buffer.read()
stream = io.BytesIO(data)
while stream.tell() < len(data):
    print(reader.read(avro.io.BinaryDecoder(stream)))
