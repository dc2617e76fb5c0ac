// What a grid holds: columns of text, each of which is one of a method's fields or not yet named.

import { readPercentage } from "./percentages.js";
import { isInDoubt, isPlainNumber, readNumber, writeValue } from "./typed.js";

function rowsIn(columns) {
  return Math.max(
    0,
    ...columns.map(({ cells }) => cells.findLastIndex((cell) => cell?.trim()) + 1),
  );
}

export class Columns {
  /** `fields` are all that the grid can hold, and `usual` the names of those that it starts with. */
  constructor(fields, usual) {
    this.fields = fields;
    this.usual = usual;
    this.write({});
  }

  /** The rows down to the last that is not blank. */
  get rowCount() {
    return rowsIn(this.list);
  }

  get names() {
    return this.list.map(({ name }) => name);
  }

  get spare() {
    return Object.keys(this.fields).filter((name) => !this.names.includes(name));
  }

  write(values, isExample = false) {
    const given = Object.keys(this.fields).filter((name) => name in values);
    const column = (name) => ({ name, cells: this.#texts(name, values[name]), isExample });
    this.list = (given.length ? given : this.usual).map(column);
  }

  /** The place of a field's column, which is added if it is not shown. */
  placeOf(name) {
    if (!this.names.includes(name)) this.#added(name);
    return this.names.indexOf(name);
  }

  removeRow(row) {
    for (const { cells } of this.list) cells.splice(row, 1);
  }

  /**
   * Lay the service's reading of a paste over the cells, from this row and column.
   * Gives the names of the example's columns that were emptied, lest they mix with the user's.
   */
  paste({ columns, has_header: hasHeader }, row, place) {
    const pasted = columns.map(({ field, values }) => ({
      name: field,
      cells: this.#texts(field, values),
    }));
    const isFromTop = hasHeader || (row === 0 && pasted[0].cells.length > 1);
    const isAges = ({ name }) => this.fields[name]?.["x-kind"] === "ages";
    if (hasHeader && pasted.length > 1 && (place === 0 || pasted.some(isAges))) this.list = [];
    pasted.forEach(({ name, cells }, offset) => {
      const column =
        this.list[hasHeader ? this.placeOf(name) : place + offset] ?? this.#added(name);
      // A column pasted from the top replaces the old one, whose last rows must not linger below it.
      if (isFromTop) Object.assign(column, { name, cells, isExample: false, isLeftOut: false });
      else cells.forEach((cell, down) => (column.cells[row + down] = cell));
    });
    const lingering = this.list.filter(
      (column) => isFromTop && column.isExample && !isAges(column),
    );
    for (const column of lingering) Object.assign(column, { cells: [], isExample: false });
    return lingering.map(({ name }) => name);
  }

  /** The columns that are not blank, by field. A fault goes to `refuse(detail, step, row)`. */
  read(refuse) {
    const values = {};
    const kept = this.list.filter((column) => !column.isLeftOut && rowsIn([column]));
    for (const column of kept) {
      const { name, cells } = column;
      const place = this.list.indexOf(column);
      const texts = Array.from({ length: rowsIn(kept) }, (_, row) => cells[row]?.trim() ?? "");
      if (!name)
        refuse(`Choose what column ${place + 1} holds, or leave it out.`, this.#stepTo(place));
      else if (name in values)
        refuse(`Two columns hold ${name}. Change one, or leave it out.`, this.#stepTo(place));
      else values[name] = this.#values(name, texts, refuse);
    }
    return values;
  }

  /** The place of the column that a step of a pointer names, or -1. */
  placeAt(step) {
    const [name, place] = step.split("#");
    const filled = this.list.findIndex((column) => column.name === name && rowsIn([column]));
    return Number(place ?? (filled < 0 ? this.names.indexOf(name) : filled));
  }

  #added(name) {
    this.list.push({ name, cells: [] });
    return this.list.at(-1);
  }

  /** What stands in a pointer for a column by its place. It starts with a field, to tell grids apart. */
  #stepTo(place) {
    return `${Object.keys(this.fields)[0]}#${place}`;
  }

  #values(name, texts, refuse) {
    const field = this.fields[name];
    const inDoubt = isInDoubt(field, texts);
    return texts.map((text, row) => {
      if (text === "") return null;
      if (field["x-kind"] === "labels") return text;
      if (field["x-kind"] === "ages") return isPlainNumber(text) ? Number(text) : text;
      const refuseCell = (detail) => refuse(detail, name, row);
      return readPercentage(text, field) ?? readNumber(text, inDoubt, refuseCell);
    });
  }

  #texts(name, values = []) {
    // A column without a name may turn out to hold counts.
    return [values]
      .flat()
      .map((value) => writeValue(value, this.fields[name] ?? { "x-unit": "people" }));
  }
}
