// An editable grid of a method's columns, which takes cells pasted from a spreadsheet.

import { Columns } from "./columns.js";
import { announce, button, changed, fill, h, newId, select } from "./dom.js";
import { faultMessage, markIn } from "./faults.js";
import { destination } from "./grid-keys.js";
import { pasteNotes, readPaste } from "./paste.js";
import { asRefusal } from "./service.js";
import { counted, prose, shownUnit, titleOf } from "./words.js";

const FEWEST_ROWS = 5;
const LEAVE_OUT = "-";
const HELP = "Type, or paste from a spreadsheet, with or without the header.";
const KEYS = "Arrow keys move between cells, and Control+Delete removes a row.";

/**
 * `onTable(text)` takes a pasted table that is too elaborate for a grid, and `onReplace()` hears
 * when whole columns are cleared or pasted over.
 */
export function grid(fields, { required, usual, onTable, onReplace }) {
  const names = Object.keys(fields);
  const wanted = names.filter((name) => required.includes(name) || usual.includes(name));
  const columns = new Columns(fields, wanted.length ? wanted : names.slice(0, 2));
  const title = `Table of ${columns.usual.map((name) => name.replaceAll("_", " ")).join(" and ")}`;
  const [head, body, tools, messages] = [
    h("tr"),
    h("tbody"),
    h("div", { class: "grid-tools" }),
    h("div"),
  ];
  const hint = h("p", { class: "hint", id: newId() }, HELP);
  const keys = h("p", { class: "unseen", id: newId() }, KEYS);
  const table = h(
    "table",
    { role: "grid", "aria-label": title, "aria-describedby": `${hint.id} ${keys.id}` },
    h("thead", {}, head),
    body,
  );
  const element = h(
    "div",
    { class: "grid" },
    h("div", { class: "cells" }, table),
    messages,
    tools,
    hint,
    keys,
  );
  let inputs = [];
  let tabStop;

  function draw() {
    fill(head, h("td"), columns.list.map(header));
    fill(body);
    fill(messages);
    inputs = [];
    extend();
    tabStop = inputs[0][0];
    tabStop.tabIndex = 0;
    const additions = [
      ["", "Add a column…"],
      ...columns.spare.map((name) => [name, titleOf(name)]),
    ];
    const add = select(additions, "", { "aria-label": "Column to add" });
    const addColumn = () => add.value && edit(() => columns.placeOf(add.value), 0, Infinity);
    fill(
      tools,
      columns.spare.length > 0 && [add, button("Add", addColumn, { class: "quiet" })],
      button("Clear the table", clear, { class: "quiet" }),
    );
  }

  function clear() {
    onReplace?.();
    edit(() => columns.write({}), 0, 0);
  }

  /** There is always a blank row to type in. */
  function extend() {
    while (inputs.length < Math.max(FEWEST_ROWS, columns.rowCount + 1))
      body.append(line(inputs.length));
  }

  function header(column, place) {
    const choices = [
      ["", "Choose…"],
      ...names.map((each) => [each, titleOf(each)]),
      [LEAVE_OUT, "Leave out"],
    ];
    // Arrow keys pass through every choice, so none of them may harm the cells or another column.
    const onchange = ({ target: { value } }) => {
      const isLeftOut = value === LEAVE_OUT;
      edit(() => Object.assign(column, { name: isLeftOut ? null : value || null, isLeftOut }));
      head.querySelectorAll("select")[place].focus();
    };
    const attributes = {
      "aria-label": `Column ${place + 1} holds`,
      onchange,
      onfocus: () => explain(column.name),
    };
    const chosen = column.isLeftOut ? LEAVE_OUT : (column.name ?? "");
    return h("th", { scope: "col" }, select(choices, chosen, attributes));
  }

  function line(row) {
    inputs[row] = columns.list.map((column, place) =>
      h("input", {
        value: column.cells[row] ?? "",
        class: column.isLeftOut && "left-out",
        tabindex: -1,
        autocomplete: "off",
        "aria-label": `${column.name ? titleOf(column.name) : `Column ${place + 1}`}, row ${row + 1}`,
        oninput: ({ target }) => type(column, row, target.value),
        onfocus: ({ target }) => enter(target, column.name),
        onkeydown: (event) => press(event, row, place),
        onpaste: (event) => paste(event, row, place),
      }),
    );
    const label = `Remove row ${row + 1}`;
    const remove = () => edit(() => columns.removeRow(row), row, 0);
    const number = button(row + 1, remove, { tabindex: -1, "aria-label": label, title: label });
    return h(
      "tr",
      {},
      h("th", { scope: "row" }, number),
      inputs[row].map((input) => h("td", {}, input)),
    );
  }

  function type(column, row, text) {
    column.cells[row] = text;
    extend();
  }

  function enter(input, name) {
    tabStop.tabIndex = -1;
    tabStop = input;
    tabStop.tabIndex = 0;
    explain(name);
  }

  function explain(name) {
    const unit = name && shownUnit(fields[name]["x-unit"]);
    fill(hint, name ? [prose(fields[name].description), unit && ` Unit: ${unit}.`] : HELP);
  }

  function focus(row, place) {
    const within = (list, at) => list[Math.max(0, Math.min(at, list.length - 1))];
    const input = within(within(inputs, row), place);
    input.focus();
    input.select();
  }

  /** Change the columns and redraw, with the focus on a cell if one is given. */
  function edit(change, row, place) {
    change();
    draw();
    if (row !== undefined) focus(row, place);
    changed(element);
  }

  function press(event, row, place) {
    const to = destination(event, row, place, columns.rowCount - 1, columns.list.length - 1);
    const isRemoval = event.key === "Delete" && (event.ctrlKey || event.metaKey);
    if (to || isRemoval) event.preventDefault();
    if (to) focus(...to);
    else if (isRemoval) edit(() => columns.removeRow(row), row, place);
  }

  async function paste(event, row, place) {
    const text = event.clipboardData.getData("text/plain");
    if (!/[\t\n\r]/.test(text.trim())) return;
    event.preventDefault();
    const refuse = (detail) =>
      fill(messages, h("p", { class: "fault", role: "alert" }, `Nothing was pasted. ${detail}`));
    const reading = await readPaste(text, fields, columns.names.slice(place)).catch((error) => {
      refuse(asRefusal(error).message);
    });
    if (!reading) return;
    if (!reading.columns) {
      if (onTable) onTable(text);
      else refuse(`Paste the figures alone, or under these headers: ${names.join(", ")}.`);
      return;
    }
    if (row === 0 || reading.has_header) onReplace?.();
    const emptied = columns.paste(reading, row, place);
    edit(() => {}, reading.has_header ? 0 : row, place);
    const notes = pasteNotes(reading, emptied);
    fill(
      messages,
      notes.map((note) => h("p", { class: "caution" }, note)),
    );
    announce([`Pasted ${counted(reading.columns[0].values.length, "row")}.`, ...notes].join(" "));
  }

  function mark(step, row, detail) {
    const place = columns.placeAt(step);
    const input = inputs[row]?.[place];
    if (!input)
      return markIn(messages, head.querySelectorAll("select")[place] ?? tools.firstChild, detail);
    const message = h("td", { colspan: columns.list.length + 1 }, faultMessage(input, detail));
    input.closest("tr").after(h("tr", { "data-fault": true }, message));
    return input;
  }

  draw();
  return {
    element,
    title,
    mark,
    isUsual: wanted.length > 0,
    holds: (step = "") => names.includes(step.split("#")[0]),
    read: (refuse) => columns.read(refuse),
    write(values, isExample) {
      columns.write(values, isExample);
      draw();
    },
  };
}
