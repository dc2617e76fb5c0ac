"""Nepal 2001, without a register: choose a family, estimate the level twice, build the table."""

from comparison import connect, load, show, show_each, step

client, data = connect(), load("nepal_2001")

survey = data["family"]
choice = client.model_table_compare(
    sex="both",
    infant_mortality=survey["infant_mortality"],
    child_mortality=survey["child_mortality"],
    families=["west", "general"],
)
family, tried = choice.summary["family"], choice.tables["families"]
step("1. The family, of the two that the monograph tried", choice)
show("family", family, "general", 0)
for name, distance in zip(tried["family"], tried["distance"], strict=True):
    show(f"distance of {name}", distance, survey["published_distance"][name], 5)

births = data["children"]
children = client.child_mortality_palloni_heligman(
    children_ever_born=births["children_ever_born"],
    children_surviving=births["children_surviving"],
    survey_date=births["survey_date"],
    family=family,
)
estimates = children.tables["estimates"]
step("2. Child mortality, from children born and surviving", children)
ages = (f"probability of dying by age {age}" for age in estimates["child_age"])
show_each(ages, estimates["qx"], births["published_qx"], 3)
mothers = (f"e0 from mothers aged {age}-{age + 4}" for age in estimates["age"])
show_each(mothers, estimates["e0"], births["published_e0"], 1)

counts = data["censuses"]
censuses = client.model_table_intercensal(
    sex="female",
    family=family,
    age=counts["age"],
    population_1=counts["population_1"],
    population_2=counts["population_2"],
    date_1=counts["date_1"],
    date_2=counts["date_2"],
)
cohorts = censuses.tables["cohorts"]
step("3. The level of females, from two censuses", censuses)
print("  (the open groups, 70+, are made up)")
labels = (f"e0 from the cohort aged {age}-{age + 4}" for age in cohorts["age"])
show_each(labels, cohorts["e0"], counts["published_e0"], 1)

# The chain does not derive the monograph's e0 for 2001: its 60.7 is an input here.
adopted = data["life_table"]
from_children = client.model_table_lookup(sex="both", family=family, e0=children.summary["e0"])
from_censuses = client.model_table_lookup(sex="female", family=family, e0=censuses.summary["e0"])
table = client.model_table_lookup(sex="female", family=family, e0=adopted["published_e0"])
step("4. The life table at each level", from_children, from_censuses, table)
for label, answer in (
    (f"both sexes in {children.summary['date']:.0f}, by children", from_children),
    ("females in 1991-2001, by censuses", from_censuses),
):
    show(f"e0 of {label}", answer.summary["e0"], None, 1)
    show(f"1q0 of {label}", answer.summary["infant_mortality"], None, 5)
print(f"  (females in 2001, at the e0 of {adopted['published_e0']} that the monograph adopted)")
columns = table.tables["life_table"]
show_each(
    (f"nqx at age {age}" for age in columns["age"]), columns["nqx"], adopted["published_nqx"], 5
)
