// Values as print shows them, by the same rules as the service's workbooks and reports.

const WHOLE_FROM = 1000;
const [FEWEST_DIGITS, SMALL_COUNT_DIGITS, MOST_DECIMALS] = [2, 5, 12];
const formats = new Map();

/** The glossary's term, or a plain one for a column that is named by the user's data. */
export function termOf({ terms }, name, table = "summary") {
  const key = [`${table}.${name}`, name].find((each) => Object.hasOwn(terms, each));
  return key ? terms[key] : { label: name, meaning: "", unit: "none", decimals: null };
}

/** A column's values as text, all with the same decimals. */
export function shown(values, term) {
  const decimals = decimalsFor(
    term,
    values.filter((value) => typeof value === "number"),
  );
  const isGrouped = !/(decimal|calendar) year/.test(term.unit);
  return values.map((value) => {
    if (value === null || value === undefined) return "";
    if (typeof value === "boolean") return value ? "yes" : "no";
    if (typeof value === "string") return value;
    return decimals === null
      ? String(Number(value.toPrecision(10)))
      : fixed(value, decimals, isGrouped);
  });
}

/** The glossary's decimals, or more where those would round a whole column away. */
function decimalsFor({ decimals }, numbers) {
  if (decimals === null) return null;
  const largest = numbers.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const areWhole = numbers.every((value) => Math.abs(value - Math.round(value)) <= 1e-9 * largest);
  if (largest >= WHOLE_FROM || areWhole) return decimals;
  const needed =
    (decimals ? FEWEST_DIGITS : SMALL_COUNT_DIGITS) - 1 - Math.floor(Math.log10(largest));
  return Math.max(decimals, Math.min(needed, MOST_DECIMALS));
}

function fixed(value, decimals, useGrouping) {
  const key = `${decimals} ${useGrouping}`;
  if (!formats.has(key)) {
    const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
    formats.set(
      key,
      new Intl.NumberFormat("en", { ...digits, useGrouping, roundingMode: "halfEven" }),
    );
  }
  // Rounding the exact decimal expansion, as the service does, keeps the last digit the same.
  return formats
    .get(key)
    .format(value.toFixed(100))
    .replace(/^-(?=[0.]*$)/, "");
}
