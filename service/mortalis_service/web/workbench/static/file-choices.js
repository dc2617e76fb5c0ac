// What to take from the files: which column holds each field, and which rows to keep or run apart.

import { fill, fold, h, labelled, select, unfold } from "./dom.js";
import { markIn } from "./faults.js";
import { capitalized, prose, titleOf } from "./words.js";

// A value from a file has this before it, so that it cannot be taken for one of the other choices.
const VALUE = "=";
const [EACH, NONE] = ["each", "none"];
const MOST_UNFOLDED = 6;
const SEXES = ["male", "female", "both"];

const offered = (values) => values.map((value) => [VALUE + value, value]);

/** `fields` are the method's columns of data, and `usual` the names of those to show unfolded. */
export function fileChoices(fields, usual) {
  const element = h("div");
  let [columns, dimensions, sexCodes] = [new Map(), new Map(), new Map()];
  let columnsBox, rowsBox;

  /** Offer what these cards' files have. A choice that is still possible stays. */
  function update(cards) {
    const read = cards.filter((card) => card.preview && card.role.value !== "item_options");
    const found = dimensionsOf(read);
    const codes = (found.get("sex") ?? []).filter((code) => !SEXES.includes(code));
    columns = selects(
      columns,
      fields.flatMap(([name]) => columnChoices(name, read)),
    );
    dimensions = selects(
      dimensions,
      [...found].map(([name, values]) => [name, dimensionChoices(name, values)]),
    );
    sexCodes = selects(
      sexCodes,
      codes.map((code) => [code, [["", "—"], ...offered(SEXES)]]),
    );

    const fieldsOf = (controls, label) =>
      [...controls].map(([name, control]) => labelled(label(name), control));
    const isFound = (name) =>
      read.some((card) => card.role.value === name || headersOf(card, name).length);
    const isAnyFound = [...columns.keys()].some((name) => name !== "age" && isFound(name));
    const isShown = ([name, { value }]) =>
      value ||
      isFound(name) ||
      usual.required.includes(name) ||
      (!isAnyFound && usual.example.includes(name));
    const others = [...columns].filter((entry) => !isShown(entry));
    const rowFields = [
      ...fieldsOf(sexCodes, (code) => `Sex “${code}” is`),
      ...fieldsOf(dimensions, capitalized),
    ];
    const folded = rowFields.splice(sexCodes.size + MOST_UNFOLDED);
    const isCut = read.some(({ preview }) =>
      Object.values(preview.dimensions).some(({ count, values }) => count > values.length),
    );
    rowsBox = h(
      "div",
      {},
      h("div", { class: "fields" }, rowFields),
      isCut &&
        h(
          "p",
          { class: "hint" },
          "A long list shows only its first values. Run each to reach the others.",
        ),
      folded.length > 0 && fold("Other groupings", h("div", { class: "fields" }, folded)),
    );
    columnsBox = h(
      "div",
      {},
      h("div", { class: "fields" }, fieldsOf([...columns].filter(isShown), titleOf)),
    );
    fill(
      element,
      dimensions.size > 0 && [
        h("h3", {}, prose("Keep one (`where`), or run each (`by`)")),
        rowsBox,
      ],
      columns.size > 0 && [h("h3", {}, "Columns"), columnsBox],
      others.length > 0 &&
        fold("Other columns", h("div", { class: "fields" }, fieldsOf(others, titleOf))),
    );
  }

  function read() {
    const chosen = (controls) =>
      Object.fromEntries(
        [...controls]
          .filter(([, { value }]) => value.startsWith(VALUE) || value === NONE)
          .map(([name, { value }]) => [name, value === NONE ? null : value.slice(VALUE.length)]),
      );
    const by = [...dimensions].filter(([, { value }]) => value === EACH).map(([name]) => name);
    return { columns: chosen(columns), where: chosen(dimensions), by, sex_codes: chosen(sexCodes) };
  }

  function write(form) {
    const choose = (controls, chosen = {}) => {
      for (const [name, control] of controls) {
        if (Object.hasOwn(chosen, name))
          control.value = chosen[name] === null ? NONE : VALUE + chosen[name];
        if (control.value) unfold(control);
      }
    };
    for (const name of form.by ?? []) if (dimensions.has(name)) dimensions.get(name).value = EACH;
    choose(columns, form.columns);
    choose(dimensions, form.where);
    choose(sexCodes, form.sex_codes);
  }

  function mark(name, detail) {
    if (name === "columns" && columns.size)
      return markIn(
        columnsBox,
        columnsBox.querySelector("select") ?? columns.values().next().value,
        detail,
      );
    if (!["where", "by", "sex_codes"].includes(name)) return undefined;
    const controls = [...(name === "sex_codes" && sexCodes.size ? sexCodes : dimensions).values()];
    return controls.length
      ? markIn(rowsBox, controls.find(({ value }) => !value) ?? controls[0], detail)
      : undefined;
  }

  return { element, update, read, write, mark };
}

function selects(old, offers) {
  return new Map(
    offers.map(([name, choices]) => [name, select(choices, old.get(name)?.value ?? "")]),
  );
}

function headersOf(card, name) {
  return card.preview.columns.filter(({ field }) => field === name).map(({ header }) => header);
}

/** A list of the one offer for a field, or of none if no file could hold it. */
function columnChoices(name, cards) {
  const own = cards.find((card) => card.role.value === name);
  const card = own ?? cards.find((each) => each.role.value === "file");
  if (!card) return [];
  const seen = headersOf(card, name);
  const headers = [...new Set(card.preview.columns.map(({ header }) => header))];
  const automatic = seen.length === 1 ? `Automatic: ${seen[0]}` : "Automatic";
  return [[name, [["", automatic], ...offered(headers), ...(own ? [] : [[NONE, "Leave out"]])]]];
}

function dimensionsOf(cards) {
  const found = new Map();
  for (const [name, { values }] of cards.flatMap((card) =>
    Object.entries(card.preview.dimensions),
  )) {
    found.set(name, [...new Set([...(found.get(name) ?? []), ...values])]);
  }
  return new Map([...found].filter(([, values]) => values.length > 1));
}

function dimensionChoices(name, values) {
  const canAddUp =
    name === "sex" &&
    values.includes("male") &&
    values.includes("female") &&
    !values.includes("both");
  return [
    ["", "—"],
    [EACH, "Run each"],
    ...offered(values),
    ...(canAddUp ? [[`${VALUE}both`, "both, added up"]] : []),
  ];
}
