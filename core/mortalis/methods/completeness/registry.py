"""The methods' answers and refusals, as another method passes them on."""

from dataclasses import dataclass, replace

from mortalis.errors import Fault, InputError
from mortalis.formulas.growth_balance import mean_coverage
from mortalis.messages import WITHIN, Message
from mortalis.methods.completeness.concentration import INDEX_OUTSIDE_MODEL
from mortalis.methods.completeness.extinct_generations import NO_LEVEL_RATIOS
from mortalis.methods.completeness.growth_balance import LINE_DOES_NOT_RISE
from mortalis.methods.completeness.names import MethodName
from mortalis.result import Caution, Result

_ABOUT_DATA = {
    "zero_deaths",
    "few_deaths",
    "early_open_age",
    "ages_merged",
    "deaths_exceed_population",
}
_SHARED_FIELDS = {"age", "deaths", "migrants", "growth_rate"}
_OWN_OPTIONS = {"fit_ages", "ggb_ages", "old_age", "open_life_expectancy"}
_SUGGEST_OPTIONS = {LINE_DOES_NOT_RISE.id, NO_LEVEL_RATIOS.id, INDEX_OUTSIDE_MODEL.id}
_ABOUT_LEVEL = {"implausible_completeness", "low_completeness"}

SEE_OPTIONS = Message("see_method_options", "{message} The method's own options are in {method}.")
_WITH_OPTIONS = {
    "brass": Message("brass_name", "{methods.completeness_brass}"),
    "preston": Message("preston_name", "{methods.completeness_preston}"),
    "courbage_fargues": Message("courbage_fargues_name", "{methods.completeness_courbage_fargues}"),
    "ggb": Message("ggb_name", "{methods.completeness_ggb}"),
    "seg": Message("seg_name", "{methods.completeness_seg}"),
    "ggb_seg": Message("ggb_seg_name", "{methods.completeness_ggb_seg}"),
}


@dataclass(frozen=True)
class Estimate:
    """One method's answer."""

    name: MethodName
    result: Result

    def figure(self, name: str) -> float:
        """A number from the summary."""
        value = self.result.summary[name]
        assert isinstance(value, float)
        return value

    @property
    def against_better_census(self) -> bool:
        """Whether its completeness is stated against the better of two censuses."""
        return "census_coverage" in self.result.summary

    @property
    def against_population(self) -> float:
        """Its completeness, restated if need be against `Sources.population`."""
        if self.against_better_census:
            return self.figure("completeness") / mean_coverage(self.figure("census_coverage"))
        return self.figure("completeness")

    def data_warnings(self) -> list[Caution]:
        """What any method would say about these data."""
        return [warning for warning in self.result.warnings if warning.code in _ABOUT_DATA]

    def own_warnings(self, but: Message | None = None) -> list[Caution]:
        """What it says about its own fit, under its name."""
        others = _ABOUT_DATA | _ABOUT_LEVEL
        if "open_life_expectancy" in self.result.summary:
            # An early open age biases these methods, however a life table is then closed.
            others -= {"early_open_age"}
        return [
            replace(warning, message=WITHIN.format(part=self.name, message=warning.message))
            for warning in self.result.warnings
            if warning.code not in others and (but is None or warning.id != but.id)
        ]


def options_may_help(fault: Fault) -> bool:
    """Whether the method might answer with other options."""
    return fault.field in _OWN_OPTIONS or fault.detail.id in _SUGGEST_OPTIONS


def restated(error: InputError, name: MethodName, lead: Message, field: str) -> InputError:
    """A method's refusal, for a request that lacks its options: `field` takes their place.

    `lead` is a template with the values `method` and `message`.
    """

    def restate(fault: Fault) -> Fault:
        detail = lead.format(method=name, message=fault.detail)
        if options_may_help(fault):
            detail = SEE_OPTIONS.format(message=detail, method=_WITH_OPTIONS[name])
        at_fault = fault.field if fault.field in _SHARED_FIELDS else field
        return replace(fault, field=at_fault, detail=detail)

    return error.of(map(restate, error.faults))
