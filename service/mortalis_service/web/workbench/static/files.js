// The user's files: choosing them, and the form that sends them.

import { announce, button, changed, fill, h } from "./dom.js";
import { markIn } from "./faults.js";
import { fileCard } from "./file-card.js";
import { fileChoices } from "./file-choices.js";
import { dataFields } from "./form.js";
import { titleOf } from "./words.js";

// What offices publish in files of their own.
const KEPT_APART = ["deaths", "population"];
const DIALECT = ["sheet", "decimal", "separator", "encoding"];

export function filePanel(method, onAdd) {
  const columnNames = dataFields(method.schema, ["column"]).map(([name]) => name);
  const roles = [
    ["file", "The whole table"],
    ...columnNames.map((name) => [name, `${titleOf(name)} only`]),
    ["item_options", "Settings for each group"],
  ];
  const usual = { required: method.schema.required ?? [], example: Object.keys(method.example) };
  const choices = fileChoices(dataFields(method.schema), usual);
  const onchange = () => add([...picker.files]).then(() => (picker.value = ""));
  const picker = h("input", { type: "file", multiple: true, hidden: true, onchange });
  const choose = button("Choose files", () => picker.click());
  const invitation =
    "or drop them here: CSV, text, Excel, Stata or SPSS. One table, or one file for each column.";
  const [list, messages] = [h("div"), h("div")];
  const target = h("div", { class: "drop" }, choose, h("p", { class: "hint" }, invitation));
  const element = h("div", {}, picker, target, messages, list, choices.element);
  let cards = [];
  let reading = Promise.resolve();

  function update() {
    choices.update(cards);
    changed(element);
  }

  function add(files) {
    onAdd();
    fill(messages);
    reading = Promise.all([reading, ...files.map((file) => addOne(file))]);
    return reading;
  }

  /** Take over the files of another method's request, with all that was said of them. */
  function write({ files, form }) {
    onAdd();
    cards = [];
    fill(list);
    const said = (role) => Object.fromEntries(DIALECT.map((name) => [name, form[name]?.[role]]));
    const added = Object.entries(files).map(([role, file]) => addOne(file, role, said(role)));
    reading = Promise.all(added).then(() => {
      choices.write(form);
      changed(element);
    });
  }

  async function addOne(chosen, role, said = {}) {
    // A copy, so that a download is of the same bytes as the result, whatever happens on disk.
    const bytes = await chosen.arrayBuffer().catch(() => null);
    if (!bytes) {
      messages.append(
        h(
          "p",
          { class: "fault", role: "alert" },
          `${chosen.name} cannot be opened. Choose a file.`,
        ),
      );
      return;
    }
    const file = new File([bytes], chosen.name);
    const card = fileCard(file, roles, said, {
      onRead: update,
      onRole: update,
      onRemove: () => remove(card),
    });
    // The same name again is the same file, mended.
    const earlier = cards.find((each) => each.file.name === file.name);
    card.role.value = role ?? earlier?.role.value ?? "";
    earlier?.element.remove();
    cards = [...cards.filter((each) => each !== earlier), card];
    list.append(card.element);
    await card.read();
    card.role.value ||= likelyRole(card, columnNames);
    update();
    announce(`${file.name} was added.`);
  }

  function remove(card) {
    cards = cards.filter((each) => each !== card);
    card.element.remove();
    choose.focus();
    update();
  }

  /** The request's `files` and `form`, less its options. */
  function read(refuse) {
    if (!cards.length) refuse("Choose a file, or type the data into the table.", "file");
    const files = {};
    const form = choices.read();
    cards.forEach((card, at) => {
      const role = card.role.value;
      if (!role) refuse("Choose what this file holds.", "files", at);
      else if (role in files)
        refuse("Another file holds this too. Say what each holds, or remove one.", "files", at);
      files[role] = card.file;
      for (const [name, value] of Object.entries(card.dialect()))
        form[name] = { ...form[name], [role]: value };
    });
    return { files, form };
  }

  function mark([name, at], detail) {
    const withRole = (role) => cards.find((card) => card.role.value === role);
    const isOfData =
      name === "file" ||
      DIALECT.includes(name) ||
      dataFields(method.schema).some(([each]) => each === name);
    const named = cards.find((card) => detail.includes(card.file.name));
    const card =
      name === "files"
        ? cards[at]
        : (withRole(name) ?? (isOfData && (named ?? withRole("file") ?? cards[0])));
    if (card) return card.mark(name, detail);
    return isOfData ? markIn(messages, choose, detail) : choices.mark(name, detail);
  }

  return {
    element,
    add,
    read,
    write,
    mark,
    isEmpty: () => !cards.length,
    whenRead: () => reading,
    chooses: choices.read,
  };
}

/** A first guess, which the card shows for the user to correct. */
function likelyRole({ file, preview }, columnNames) {
  const fields = new Set(
    preview?.columns.map(({ field }) => field).filter((name) => columnNames.includes(name)),
  );
  if (fields.size > 1 || columnNames.length < 2) return "file";
  if (fields.size === 1) return [...fields].find((name) => KEPT_APART.includes(name)) ?? "file";
  const title = preview?.first_rows[0]?.cells.join(" ") ?? "";
  for (const text of [file.name, title]) {
    const named = KEPT_APART.filter((name) => text.toLowerCase().includes(name));
    if (named.length === 1 && columnNames.includes(named[0])) return named[0];
  }
  return "file";
}
