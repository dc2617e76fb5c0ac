"""Costa Rica, as in Manual III: survivors of both sexes, to levels, to the ratios of males."""

from comparison import connect, load, show_each, step

client, data = connect(), load("costa_rica")
published = data["published"]

# un_1955 stands in for the manual's own tables. For new work, use one of the nine families.
start = client.projection_survival(
    sex="male", input_sex="both", family="un_1955", age=data["age"], lx=data["lx"]
)
levels = start.tables["levels"]
step("1. From survivors to levels (table 21)", start)
show_each((f"level at age {age}" for age in levels["age"]), levels["level"], published["levels"], 1)

# Between the two calls an analyst may replace any level. Here they go back as they came.
projected = client.projection_survival(
    sex="male", family="un_1955", age_levels=levels["level"], periods=4, step=published["step"]
)
table = projected.tables["projection"]
groups = table["group"][:18]
step("2. The levels of the ratios, at the start (table 22)", projected)
show_each((f"level of {group}" for group in groups), table["level"], published["ratio_levels"], 1)

step("3. The ratios of males, one period on (table 22)", projected)
show_each(
    (f"ratio of {group}" for group in groups),
    table["ratio"][18:],
    published["ratios_in_period_1"],
    4,
)
