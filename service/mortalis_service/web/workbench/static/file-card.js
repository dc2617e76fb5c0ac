// One chosen file: what the service understood of it, and how to read it otherwise.

import { button, fill, fold, h, labelled, select } from "./dom.js";
import { markIn } from "./faults.js";
import { asRefusal, send } from "./service.js";
import { counted } from "./words.js";

const SEPARATORS = { ",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars", " ": "spaces" };
const ENCODINGS = [
  "utf-8",
  "utf-16",
  "cp1250",
  "cp1251",
  "cp1252",
  "cp1253",
  "cp1254",
  "cp1256",
  "gb18030",
];
const READING = {
  decimal: [
    "Decimal mark",
    [
      [".", "Point: 1,234.5"],
      [",", "Comma: 1.234,5"],
    ],
  ],
  separator: [
    "Separator",
    [
      [",", "Comma"],
      [";", "Semicolon"],
      ["tab", "Tab"],
      ["|", "Bar"],
      ["space", "Spaces"],
    ],
  ],
  encoding: ["Encoding", ENCODINGS.map((name) => [name, name])],
};

/** `roles` are the form fields that a file can be sent in, as `[name, label]`. `said` is how to read it. */
export function fileCard(file, roles, said, { onRead, onRole, onRemove }) {
  const role = select([["", "Choose…"], ...roles], "", { onchange: onRole });
  const sheet = select(said.sheet ? [[said.sheet, said.sheet]] : [], said.sheet, {
    onchange: read,
  });
  const sheetField = labelled("Sheet", sheet);
  sheetField.hidden = true;
  const reading = Object.entries(READING).map(([name, [label, choices]]) => {
    const control = select([["", "Automatic"], ...choices], said[name], { onchange: read });
    return { name, control, field: labelled(label, control) };
  });
  const controls = {
    sheet,
    ...Object.fromEntries(reading.map(({ name, control }) => [name, control])),
  };
  const [understood, firstRows, messages] = [h("div", { role: "status" }), h("div"), h("div")];
  const remove = button("Remove", onRemove, {
    class: "quiet",
    "aria-label": `Remove ${file.name}`,
  });
  const element = h(
    "section",
    { class: "file", "aria-label": file.name },
    h("header", {}, h("h3", {}, file.name), remove),
    understood,
    messages,
    h("div", { class: "fields" }, labelled("This file holds", role), sheetField),
    fold(
      "How it was read",
      firstRows,
      h(
        "div",
        { class: "fields" },
        reading.map(({ field }) => field),
      ),
    ),
  );
  let latest = 0;
  const card = { element, file, role, preview: null, read, dialect, mark };

  /** How the user said to read it. */
  function dialect() {
    const values = Object.entries(controls).map(([name, control]) => [name, control.value]);
    return Object.fromEntries(values.filter(([, value]) => value));
  }

  async function read() {
    const turn = ++latest;
    fill(understood, h("p", { class: "hint" }, "Reading…"));
    const outcome = await send({ path: "/files/preview", files: { file }, form: dialect() }).catch(
      asRefusal,
    );
    if (turn !== latest) return;
    card.preview = outcome instanceof Error ? null : outcome;
    fill(understood, card.preview ? summary(outcome) : h("p", { class: "fault" }, outcome.message));
    fill(firstRows, card.preview && rows(outcome));
    if (card.preview?.sheets.length > 1 && sheetField.hidden) {
      fill(
        sheet,
        outcome.sheets.map((name) =>
          h("option", { value: name, selected: name === outcome.sheet }, name),
        ),
      );
      sheetField.hidden = false;
    }
    onRead();
  }

  function mark(name, detail) {
    const control =
      Object.hasOwn(controls, name) && !controls[name].parentElement.hidden ? controls[name] : role;
    return markIn(messages, control, detail);
  }

  return card;
}

function summary(preview) {
  const { age_groups: ages, rows_ignored: ignored } = preview;
  const facts = [
    counted(preview.row_count, "row"),
    ages.length > 0 && `${counted(ages.length, "age group")}, from ${ages[0]} to ${ages.at(-1)}`,
    ignored.length > 0 && `${counted(ignored.length, "row")} left out`,
  ];
  return [
    h("p", { class: "hint" }, facts.filter(Boolean).join(" · ")),
    preview.warnings.map(({ message }) => h("p", { class: "caution" }, message)),
  ];
}

function rows(preview) {
  const facts = [
    preview.format,
    preview.encoding,
    preview.separator && `cells set apart by ${SEPARATORS[preview.separator]}`,
    preview.header_row ? `header in row ${preview.header_rows.join(", ")}` : "no header",
  ];
  const line = ({ row, cells }) =>
    h(
      "tr",
      { class: preview.header_rows.includes(row) && "header" },
      h("th", { scope: "row" }, row),
      cells.map((cell) => h("td", {}, cell)),
    );
  const ignored = ({ row, text, reason }) => h("li", {}, `Row ${row}, ${reason}: ${text}`);
  const scrolled = (label, content) =>
    h("div", { class: "raw", tabindex: 0, role: "group", "aria-label": label }, content);
  return [
    h("p", { class: "hint" }, facts.filter(Boolean).join(" · ")),
    scrolled("First rows", h("table", {}, h("tbody", {}, preview.first_rows.map(line)))),
    preview.rows_ignored.length > 0 && [
      h("p", { class: "hint" }, "Left out:"),
      scrolled("Rows left out", h("ul", {}, preview.rows_ignored.map(ignored))),
    ],
  ];
}
