"""Methods that check and prepare data, and the life tables that graduate them."""

from mortalis.adjust.age_quality import quality_age
from mortalis.adjust.combine import adjust_combine
from mortalis.adjust.move import adjust_move
from mortalis.adjust.rates import rates
from mortalis.adjust.smooth import adjust_smooth
from mortalis.adjust.split import adjust_split
from mortalis.life_table.single_years import lifetable_single_years
from mortalis.life_table.small_area import lifetable_small_area
from mortalis_schemas.adjust import CombineSchema, MoveSchema, SmoothSchema, SplitSchema
from mortalis_schemas.age_quality import AgeQualitySchema
from mortalis_schemas.lifetable import LifeTableSchema
from mortalis_schemas.rates import RatesSchema
from mortalis_schemas.small_area import SmallAreaSchema
from mortalis_service.method import Method

METHODS: list[Method] = [
    Method("/lifetable/small-area", SmallAreaSchema(), lifetable_small_area, "life_table"),
    Method("/lifetable/single-years", LifeTableSchema(), lifetable_single_years, "life_table"),
    Method("/quality/age", AgeQualitySchema(), quality_age, "age_ratios"),
    Method("/rates", RatesSchema(), rates, "rates"),
    Method("/adjust/smooth", SmoothSchema(), adjust_smooth, "rates"),
    Method("/adjust/split", SplitSchema(), adjust_split, "values"),
    Method("/adjust/move", MoveSchema(), adjust_move, "population"),
    Method("/adjust/combine", CombineSchema(), adjust_combine, "rates"),
]
