// Having the service read pasted cells, with the user's help where their decimal mark is in doubt.

import { ask, h } from "./dom.js";
import { asRefusal, send } from "./service.js";

/** The service's reading, or null if the user gave up. `under` names the columns pasted over. */
export async function readPaste(text, fields, under, decimal) {
  const kinds = Object.fromEntries(
    Object.entries(fields).map(([name, field]) => [name, field["x-kind"]]),
  );
  try {
    return await send({ path: "/workbench/paste", json: { text, kinds, under, decimal } });
  } catch (error) {
    if (decimal || asRefusal(error).errors[0].pointer !== "/decimal") throw error;
    const mark = await ask(
      "Which mark sets off decimals?",
      h("p", { class: "muted" }, error.message),
      h(
        "div",
        { class: "actions" },
        h("button", { value: "." }, "A point: 1,234.5"),
        h("button", { value: "," }, "A comma: 1.234,5"),
        h("button", { value: "", class: "quiet", autofocus: true }, "Cancel"),
      ),
    );
    return mark ? readPaste(text, fields, under, mark) : null;
  }
}

/** What the user should check after a paste. `emptied` are the example's columns that it cleared. */
export function pasteNotes({ columns, has_header: hasHeader, notes }, emptied) {
  const names = columns.map(({ field }) => field);
  const order = names.includes(null)
    ? "choose above each column what it holds."
    : `the columns were taken as ${names.join(", ")}. If they are not, choose above each what it holds.`;
  return [
    !hasHeader && (names.length > 1 || names.includes(null)) && `There was no header, so ${order}`,
    ...notes,
    emptied.length > 0 && `The example's other columns were emptied: ${emptied.join(", ")}.`,
  ].filter(Boolean);
}
