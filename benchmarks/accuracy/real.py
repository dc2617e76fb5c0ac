"""Score the completeness methods on complete registers from which deaths are removed.

    python -m benchmarks.accuracy.real registers.csv.gz wpp2019_decades.csv.gz

Both files have the columns that `scripts/learn_age_patterns.py` describes, with `source`, `place`,
`population1` and `population2`. The age patterns are learnt again without the countries scored.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any
from unittest.mock import patch

import click
import numpy as np
import pandas as pd

import mortalis
from benchmarks.accuracy.contenders import AGE_PATTERN, CONTENDERS, Request
from benchmarks.accuracy.study import markdown, rate_divisor
from mortalis.errors import InputError
from mortalis.formulas.age_pattern import AGE
from mortalis.models import age_patterns
from scripts.learn_age_patterns import learn

ADULT = (AGE >= 15) & (AGE < 60)
ONE_CENSUS = ("Brass", "Preston", AGE_PATTERN)
TWO_CENSUSES = ("GGB", "SEG", "GGB-SEG", "GGB-SEG 30+")
# Of the United Nations' countries that have no register here, every tenth is scored too.
# Cohort balance's priors were tuned on every tenth from the first, so these start half way.
HELD_OUT = slice(5, None, 10)


def thinned(
    data: pd.DataFrame, rng: np.random.Generator, young_missed: float = 0
) -> Iterator[tuple[str, Request, float]]:
    """Each series with 40 to 100% of its deaths, and the true divisor of its rates at 15-59."""
    by_age = 1 - young_missed * np.interp(AGE, [30, 60], [1, 0])
    for _, rows in data.groupby(["source", "place", "sex", "date1"], sort=False):
        first, share = rows.iloc[0], rng.uniform(0.4, 1) * by_age
        one, two, deaths, exposure = (
            rows[["population1", "population2", "deaths", "exposure"]].to_numpy(float).T
        )
        years = first["date2"] - first["date1"]
        request = {"sex": first["sex"], "age": AGE, "population_1": one, "population_2": two}
        request |= {"date_1": first["date1"], "date_2": first["date2"], "years": years}
        request["deaths"] = rng.binomial(np.round(deaths * years).astype(int), share)
        stated, true = (share * deaths / np.sqrt(one * two))[ADULT], (deaths / exposure)[ADULT]
        yield first["source"], request, stated.sum() / true.sum()


def estimates(request: Request) -> dict[str, Any]:
    """Each method's estimate on one base, and its limits. A refusal is an estimate of zero."""
    names = ("completeness", "completeness_low", "completeness_high")
    found: dict[str, Any] = defaultdict(lambda: [0, 0, 0])
    for name in (*ONE_CENSUS, *TWO_CENSUSES):
        try:
            result = CONTENDERS[name](request)
        except InputError:
            continue
        found[name] = [rate_divisor(request, result), *map(result.summary.get, names[1:])]
    try:
        evidence = mortalis.completeness_cohort_balance(**request).tables["evidence"]
    except InputError:
        return found
    found["Cohort balance"], _, found["Combined"] = zip(*map(evidence.get, names), strict=True)
    return found


@click.command()
@click.argument("registers", type=click.Path(exists=True, dir_okay=False))
@click.argument("united_nations", type=click.Path(exists=True, dir_okay=False))
@click.option("--seed", type=click.IntRange(0), default=1, show_default=True)
@click.option(
    "--young-missed",
    type=click.FloatRange(0, 0.9),
    default=0.0,
    help="A further share of deaths lost up to age 30, fading to none at 60.",
)
def main(registers: str, united_nations: str, seed: int, young_missed: float) -> None:
    """Print the real-data tables of docs/accuracy.md."""
    scored, known = pd.read_csv(registers), pd.read_csv(united_nations)
    known = known[~known["country"].isin(scored["country"])]
    held_out = known["country"].isin(sorted(set(known["country"]))[HELD_OUT])
    learnt = learn(known[~held_out])
    mixtures = {
        sex: age_patterns.mixture_of(rows[list(age_patterns.COLUMNS)].to_numpy().T)
        for sex, rows in learnt.groupby("sex")
    }
    methods = (*ONE_CENSUS, *TWO_CENSUSES, "Cohort balance", "Combined")
    ratios = defaultdict(list)
    series = thinned(
        pd.concat([scored, known[held_out]]), np.random.default_rng(seed), young_missed
    )
    with patch.object(age_patterns, "learnt_profiles", mixtures.get):
        for source, request, truth in series:
            found = estimates(request)
            ratios[source].append(np.array([found[name] for name in methods]) / truth)
    ratios["all registers"] = [
        row for source in scored["source"].unique() for row in ratios[source]
    ]
    errors, limits = [], []
    with_limits = (AGE_PATTERN, "Cohort balance", "Combined")
    for source, rows in ratios.items():
        value, low, high = 100 * np.transpose(rows)
        error = np.abs(value - 100).clip(max=100).mean(axis=1)
        errors.append([source, str(len(rows)), *(f"{each:.1f}" for each in error)])
        cover, width = ((low <= 100) & (high >= 100)).mean(axis=1), np.median(high - low, axis=1)
        places = map(methods.index, with_limits)
        limits.append([source, *(f"{100 * cover[at]:.0f} ({width[at]:.0f})" for at in places)])
    click.echo(markdown(["Mean error", "Series", *methods], errors) + "\n")
    click.echo(markdown(["Within limits (median width)", *with_limits], limits))


if __name__ == "__main__":
    main()
