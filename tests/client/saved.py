"""Reading back what was saved."""

import csv


def csv_column(path, name, kind=float):
    with path.open(encoding="utf-8", newline="") as file:
        return [kind(row[name]) for row in csv.DictReader(file)]
