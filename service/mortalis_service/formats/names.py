"""The printed names of the choices that requests and answers spell as identifiers."""

_NAMES = {
    "latin_american": "Latin American",
    "south_asian": "South Asian",
    "far_eastern": "Far Eastern",
    "un_1955": "United Nations 1955",
    "model": "Own model",
    "preston": "Preston-Coale",
    "courbage_fargues": "Courbage-Fargues",
    "ggb": "GGB",
    "seg": "SEG",
    "ggb_seg": "GGB-SEG",
    "both": "Both sexes",
    "male": "Males",
    "female": "Females",
}


def name_of(choice: object) -> str:
    """A family, a method, a sex or a kind of error, as a label."""
    word = str(choice)
    return _NAMES.get(word) or word.replace("_", " ").capitalize()
