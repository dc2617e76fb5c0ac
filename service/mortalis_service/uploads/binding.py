"""Finding each of a method's fields in the tables by age that were sent."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

from mortalis.errors import InputError
from mortalis.result import Caution, cautions
from mortalis_service.tables.cells import listed, quoted
from mortalis_service.tables.labels import SEXES
from mortalis_service.tables.layout.columns import TOTAL_OF_YEARS
from mortalis_service.tables.recognition import recognize, scale_of
from mortalis_service.tables.selection import Source
from mortalis_service.tables.table import Table
from mortalis_service.tables.vocabulary import is_phrase, words_of
from mortalis_service.uploads.form import Form
from mortalis_service.uploads.matching import (
    ANY_COUNTS,
    Match,
    headers_in,
    named_match,
    recognized_matches,
    sole_match,
    taken_for,
)
from mortalis_service.uploads.needs import ALTERNATIVES, Needs, is_counts

_CENSUSES = ("population_1", "population_2")


@dataclass(frozen=True, eq=False)
class Bound:
    """A field and where it is found. `file` is the form field that its table came in."""

    file: str
    source: Source
    is_scalar: bool
    is_named: bool
    factor: float
    warnings: tuple[Caution, ...]


def bind(tables: Mapping[str, Table], needs: Needs, form: Form) -> list[Bound]:
    """The fields that the tables hold. `file` may hold any; another table holds its namesake."""
    matches = {
        name: (name, _match_of_file(name, table, form))
        for name, table in tables.items()
        if name != "file"
    }
    if "file" in tables:
        found = match_table(tables["file"], needs, form, given=matches.keys())
        matches = {name: ("file", match) for name, match in found.items()} | matches
    for name in needs.scalars + needs.lists:
        header = form.columns.get(name)
        for file, table in tables.items() if header and name not in matches else ():
            if match := named_match(table, name, header or ""):
                matches[name] = file, match
    return [
        _bound(name, file, tables[file], match, needs, form, matches.keys())
        for name, (file, match) in matches.items()
    ]


def match_table(table: Table, needs: Needs, form: Form, given: Collection[str]) -> dict[str, Match]:
    """The fields of a table that may hold several. `given` are those that other files hold."""
    wanted = [name for name in needs.columns if name not in given]
    named = {
        name: _named(table, name, header) for name in wanted if (header := form.columns.get(name))
    }
    taken = {column for match in named.values() for _, column in match.columns if not match.fixed}
    options = needs.scalars + needs.lists
    seen = recognized_matches(table, [*wanted, *options, "population"])
    found = {
        name: match
        for name, match in seen.items()
        if name not in form.columns
        and name not in given
        and taken.isdisjoint(column for _, column in match.columns)
        and not (name in options and (match.is_guess or match.fixed))
    }
    _split_population(table, found, wanted, form)
    found = {name: match for name, match in found.items() if name in wanted or name in options}
    found = _without_alternatives(found, {*named, *given, *form.options}, needs) | named
    required = [name for name in wanted if needs.all[name].required]
    if len(required) == 1 and not found.keys() & set(wanted) and not given:
        found |= _only_field(table, required[0], form)
    return found


def _named(table: Table, name: str, header: str) -> Match:
    match = named_match(table, name, header)
    if match is None:
        raise InputError(
            "columns",
            f"columns gives {quoted(header)} for {name}, but no column has that header. The "
            f"headers are {headers_in(table)}.",
        )
    return match


def _match_of_file(name: str, table: Table, form: Form) -> Match:
    """The field of a file that is named after it."""
    if header := form.columns.get(name):
        return _named(table, name, header)
    kind = "population" if name in (*_CENSUSES, *SEXES, "standard_population") else name
    kind = kind.removeprefix("standard_")
    found = recognized_matches(table, [name, kind])
    match = found.get(name) or found.get(kind) or sole_match(table, [*form.by, *form.where])
    if match is None:
        raise InputError(
            "columns",
            f"The {name} file has several columns of figures, and none is clearly {name}: "
            f"{headers_in(table)}. Name its header in columns.",
        )
    column = match.columns[0][1]
    other = recognize(column, ())
    if not found and other and name != ANY_COUNTS:
        raise InputError(
            name,
            f"The {name} file has {quoted(column.header)}, which seems to hold {other.field}. "
            f"Check that the files are not swapped; if it does hold {name}, name it in columns.",
        )
    if name in SEXES and name in Source(name, table, match.columns, True).labels("sex"):
        return replace(match, fixed=match.fixed | {"sex": name})
    return match


def _only_field(table: Table, name: str, form: Form) -> dict[str, Match]:
    """A method that takes one column, given a table with one measure, needs no header for it."""
    match = sole_match(table, [*form.by, *form.where, *filter(None, form.columns.values())])
    if match is None or name == ANY_COUNTS:
        return {name: match} if match else {}
    column = match.columns[0][1]
    return {} if recognize(column, ()) else {name: replace(match, caution=taken_for(name, column))}


def _split_population(
    table: Table, found: dict[str, Match], wanted: Collection[str], form: Form
) -> None:
    """A population by sex is `male` and `female`, and one in two years is the two censuses."""
    chosen = [words_of(name) for name in (*form.by, *form.where, *form.options)]
    population = found.get("population")
    if (
        "male" in wanted
        and "female" in wanted
        and not any(is_phrase("sex", name) for name in chosen)
    ):
        match = population or sole_match(table, [*form.by, *form.where])
        if match and {*SEXES[:2]} <= {*Source("", table, match.columns, True).labels("sex")}:
            found.pop("population", None)
            found |= {sex: replace(match, fixed=match.fixed | {"sex": sex}) for sex in SEXES[:2]}
    elif set(_CENSUSES) <= set(wanted) and not found.keys() & set(_CENSUSES):
        match = population or (None if found else sole_match(table, [*form.by, *form.where]))
        years = Source("", table, match.columns, True).labels("year") if match else []
        years = sorted(set(years) - {TOTAL_OF_YEARS})
        is_pair = len(years) == 2 and not any(is_phrase("year", name) for name in chosen)
        if match and is_pair and ("population" not in wanted or "date_2" in form.options):
            found.pop("population", None)
            for name, year in zip(_CENSUSES, years, strict=True):
                found[name] = replace(match, fixed=match.fixed | {"year": year})


def _without_alternatives(
    found: dict[str, Match], chosen: Collection[str], needs: Needs
) -> dict[str, Match]:
    """Keep the one alternative that was chosen, or that the file holds in full."""
    for choices in ALTERNATIVES:
        offered = [names for names in choices if set(names) <= needs.all.keys()]
        if any(needs.all[name].required for names in offered for name in names):
            continue
        kept = [names for names in offered if any(name in chosen for name in names)]
        full = [names for names in offered if all(name in found for name in names)]
        sure = [names for names in full if not any(found[name].is_guess for name in names)]
        if not kept and len(sure or full) > 1:
            first = (sure or full)[0][0]
            raise InputError(
                "columns",
                f"The file has {' and also '.join(' with '.join(names) for names in full)}, which "
                "are alternatives. Name the one to use in columns, as in "
                f'{{"{first}": {quoted(found[first].columns[0][1].header)}}}.',
            )
        if kept := kept or sure or full:
            dropped = {name for names in offered if names not in kept for name in names}
            found = {name: match for name, match in found.items() if name not in dropped}
    return found


def _bound(
    name: str,
    file: str,
    table: Table,
    match: Match,
    needs: Needs,
    form: Form,
    found: Collection[str],
) -> Bound:
    counts = is_counts(name, {*found, *form.options}) or name in ("total_deaths", "infant_deaths")
    is_scalar = name in needs.scalars or (
        name in needs.lists and any("" in column.figures for _, column in match.columns)
    )
    headers = [" ".join([column.header, *match.fixed.values()]) for _, column in match.columns]
    scales = {scale_of(header) for header in headers}
    if len(scales) > 1:
        raise InputError(
            "columns", f"The columns of {name} are in different units: {listed(headers)}. Name one."
        )
    (per, in_thousands), factor, caution = scales.pop(), 1.0, None
    if counts and in_thousands:
        factor, caution = 1000.0, _scaled(name, headers[0], "multiplied by 1,000")
    elif not counts and per > 1 and "per" not in form.options:
        factor, caution = 1 / per, _scaled(name, headers[0], f"divided by {per:,}")
    elif counts and table.is_in_thousands:
        caution = Caution(
            "assumed_value",
            f"The file's title speaks of thousands, but {name} was read as it stands. If it is in "
            'thousands, add "(thousands)" to its header, or multiply it.',
        )
    source = Source(name, table, match.columns, counts, match.fixed)
    return Bound(file, source, is_scalar, match.is_named, factor, cautions(match.caution, caution))


def _scaled(name: str, header: str, how: str) -> Caution:
    return Caution(
        "assumed_value",
        f"{name} was {how}, as its header {quoted(header)} says. If that is wrong, correct it.",
    )
