"""Madagascar, as in Courbage and Fargues: from a register that misses deaths to a life table."""

from comparison import connect, load, show, step

client, data = connect(), load("madagascar")
published = data["published"]
register = {name: data[name] for name in ("sex", "age", "population", "deaths")}

registered = client.lifetable(**register)
step("1. The register, taken at its word", registered)
show("registered e0", registered.summary["e0"], None, 2)

method = client.completeness_courbage_fargues(**register)
step("2. Its completeness, and the method's own table", method)
show("correction factor", method.summary["correction_factor"], published["correction_factor"], 2)
show("infant mortality", method.summary["infant_mortality"], published["infant_mortality"], 5)
show("crude death rate", method.summary["crude_death_rate"], published["crude_death_rate"], 4)
show("e0", method.summary["e0"], published["e0"], 2)

# This route takes a completeness and an infant mortality from any source. It keeps the open
# group's corrected rate, where Courbage and Fargues take the model's.
adjusted = client.lifetable_adjusted(
    **register,
    completeness=method.summary["completeness"],
    adjust_from=1,
    infant_mortality=method.summary["infant_mortality"],
)
step("3. The life table of the corrected register", adjusted)
show("adjusted e0", adjusted.summary["e0"], published["e0"], 2)
