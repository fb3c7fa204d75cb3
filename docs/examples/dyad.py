"""Makes a table of a dyad's regions and a figure of its channels. Usage: dyad.py FOLDER"""

import sys
from pathlib import Path

import matplotlib.pyplot as plt
import pandas as pd

folder = Path(sys.argv[1])
rows = pd.read_csv(folder / "summary-inter-plv.csv", dtype={"subject_a": str, "subject_b": str})

columns = ["channel_a", "channel_b", "windows", "plv", "surrogate_plv", "p", "q"]
table = rows[rows.level == "region"][columns]
table.to_csv(folder / "dyad.csv", index=False)
print(table.round(3).to_string(index=False))

pairs = rows[rows.level == "pair"]
print(f"{(pairs.p < 0.05).sum()} of {len(pairs)} pairs have p < 0.05,",
      f"and {(pairs.q < 0.05).sum()} have q < 0.05")

channels = list(pairs.channel_a.unique())
pairs = pairs.assign(excess=pairs.plv - pairs.surrogate_plv)
matrix = pairs.pivot(index="channel_a", columns="channel_b", values="excess")
matrix = matrix.loc[channels, channels]
figure, axis = plt.subplots(figsize=(5.5, 4), layout="constrained")
limit = matrix.abs().to_numpy().max()
image = axis.imshow(matrix, cmap="RdBu_r", vmin=-limit, vmax=limit)
for pair in pairs[pairs.q < 0.05].itertuples():
    axis.plot(channels.index(pair.channel_b), channels.index(pair.channel_a), "k*")
axis.set_xticks(range(len(channels)), channels)
axis.set_yticks(range(len(channels)), channels)
axis.set(xlabel="Second person", ylabel="First person")
figure.colorbar(image, label="PLV less its surrogates' mean")
figure.savefig(folder / "dyad.png", dpi=110)
