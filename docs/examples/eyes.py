"""Makes a table and a figure of eyes open against eyes closed. Usage: eyes.py FOLDER"""

import sys
from pathlib import Path

import matplotlib.pyplot as plt
import pandas as pd

folder = Path(sys.argv[1])
rows = pd.read_csv(folder / "summary-plv.csv", dtype={"subject": str, "recording": str})
rows = rows[(rows.channel_a == "front") & (rows.channel_b == "back")]
rows = rows.assign(eyes=rows.recording.str[-3:].map({"R01": "open", "R02": "closed"}))

table = rows.pivot(index=["band", "subject"], columns="eyes", values="plv")[["open", "closed"]]
table.to_csv(folder / "eyes.csv")
print(table.round(2))

figure, axes = plt.subplots(1, 3, sharey=True, figsize=(7, 3), layout="constrained")
for axis, band in zip(axes, ["theta", "alpha", "beta"]):
    table.loc[band].T.plot(ax=axis, marker="o", title=band, legend=band == "theta", xticks=[0, 1])
    chance = rows[rows.band == band].surrogate_plv.mean()
    axis.axhline(chance, color="grey", linestyle=":")
    axis.set(xlim=(-0.3, 1.3), ylim=(0, 1), ylabel="PLV, front to back")
figure.savefig(folder / "eyes.png", dpi=110)
