"""The tables and the plot that `bench` shows."""

from argparse import Namespace
from typing import Any

from ...model.decoding.parameters import SCANS
from ..console import print_table

#: A design's figures, with the keys of `bench --json`.
Row = dict[str, Any]
#: The columns that begin every table.
_NAMING = "configuration", "scan", "lanes", "cores"


def print_rows(rows: list[Row]) -> None:
    tables = [_tables(row) for row in rows]
    for title, columns in tables[0].items():
        print(f"{title}\n")
        lines = ([*map(row.get, _NAMING), *own[title].values()] for row, own in zip(rows, tables))
        print_table((*_NAMING, *columns), lines)
        print()


def _tables(row: Row) -> dict[str, dict[str, object]]:
    """The row's cells, by their table's title and then by their column's heading."""

    def rounded(key: str, scale: int = 1, digits: int | None = None) -> float | None:
        return row[key] and round(scale * row[key], digits)

    def by_count(key: str, of: str = "errors") -> dict[str, object]:
        return {f"{of}: cycles": "  ".join(f"{e}: {count:,.0f}" for e, count in row[key].items())}

    return {
        "Cycles, on words at the full radius": {
            "a word": rounded("cycles_per_word"),
            "predicted": rounded("predicted_cycles"),
            "latency": rounded("latency"),
            "worst case": rounded("worst_latency"),
            "useful multiplies, %": rounded("useful_multiplier_share", 100, 1),
            "A store, % of triangle": rounded("a_store_ratio", 100),
        },
        "Cycles, on noise that never decodes": {
            "a trial": rounded("cycles_per_trial"),
            "predicted": rounded("predicted_cycles_per_trial"),
        },
        "Both scans, as the model predicts them": {
            f"{scan}: {key}": row["scans"].get(scan, {}).get(key)
            for scan in SCANS
            for key in ("lanes", "cycles", "blocks")
        },
        "Cycles that each part of a core is at work on a word": {
            stage.replace("_", " "): round(cycles) for stage, cycles in row["stages"].items()
        },
        "Cycles a word against the number of errors": by_count("cycles_by_errors"),
        "Cycles a word against the erasures": by_count("cycles_by_erasures", "erasures"),
        "Cycles a word that the FIA waits for another stage": by_count("fia_waiting_by_errors"),
        "After routing, serial link included": {
            "clock": row["clock_mhz"],
            "Fmax": row["fmax_mhz"],
            "LUT4": row["lut4"],
            "FF": row["ff"],
            "RAM": row["bram"],
            "words/s": rounded("words_per_second"),
            "trials/s, on noise": row["trials_per_second"],
            "per 1,000 LUT4": rounded("words_per_second_per_1000_lut4"),
            "Gb/s": row["bits_per_second"] and round(row["bits_per_second"] / 1e9, 2),
            "SageMath words/s": row["sage_words_per_second"],
            "libfec words/s": rounded("libfec_words_per_second"),
        },
    }


def plot_rows(args: Namespace, rows: list[Row]) -> None:
    from ..plots import plot_speed

    names = {row["configuration"] for row in rows}
    points = []
    for row in rows:
        label = f"{row['configuration']}, " * (len(names) > 1) + f"{row['lanes']} lanes"
        label += f", {row['scan']}" * args.both_scans
        label += f" x {row['cores']} cores" * (row["cores"] > 1)
        if row["words_per_second"]:
            points.append(
                (f"{label}, {row['clock_mhz']:g} MHz", row["lut4"], row["words_per_second"])
            )
    subject = f"{rows[0]['decoder']}: " * (len(names) == 1)
    plot_speed(args.plot, f"{subject}{args.board}", points)
