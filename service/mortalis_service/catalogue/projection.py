"""Methods: projection."""

from mortalis.projection.life_expectancy import projection_life_expectancy
from mortalis.projection.population import projection_population
from mortalis.projection.survival import projection_survival
from mortalis_schemas.projection import LifeExpectancySchema, PopulationSchema, SurvivalSchema
from mortalis_service.method import Method

METHODS: list[Method] = [
    Method("/projection/survival", SurvivalSchema(), projection_survival, "projection"),
    Method(
        "/projection/life-expectancy", LifeExpectancySchema(), projection_life_expectancy, "periods"
    ),
    Method("/projection/population", PopulationSchema(), projection_population, "population"),
]
