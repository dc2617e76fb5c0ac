// A method's inputs, typed or from files, and the request that they make.

import { button, changed, fill, h, switcher } from "./dom.js";
import { clearFaults, stepsOf } from "./faults.js";
import { filePanel } from "./files.js";
import { objectForm } from "./form.js";
import { settled } from "./percentages.js";

export function inputs(method) {
  const form = objectForm(method.schema, method.example, {
    onTable,
    onReplace: dropExampleSettings,
  });
  const source = switcher(
    "Source of the data",
    [
      ["table", "Table"],
      ["files", "Files"],
    ],
    () => (usesFiles() && !files.isEmpty() ? onFiles() : arrange()),
  );
  const files = filePanel(method, onFiles);
  const notice = h("div", { role: "status" });
  const earlier = h("div");
  const heading = (title, ...beside) => h("div", { class: "heading" }, h("h2", {}, title), beside);
  const element = h(
    "div",
    { oninput: arrange },
    form.data &&
      h("section", {}, heading("Data", source.element), earlier, form.data, files.element),
    form.controls.size > 0 && h("section", {}, heading("Settings"), notice, form.settings),
  );
  let fromExample = {};
  let exampleAsTyped;

  const usesFiles = () => source.value === "files";
  const settings = () => form.readSettings(() => {});

  const typed = () => JSON.stringify({ ...form.readData(() => {}), ...settings() });
  const hasOwnWork = () => !["{}", exampleAsTyped].includes(typed());

  function arrange() {
    if (form.data) form.data.hidden = usesFiles();
    files.element.hidden = !usesFiles();
    // Asking for the sex twice would only invite a contradiction.
    const { where, by } = files.chooses();
    const sex = form.controls.get("sex");
    const isFromFile = usesFiles() && ("sex" in where || by.includes("sex"));
    // With `input_sex`, the file's sex need not be the result's.
    if (sex) sex.element.hidden = isFromFile && !form.controls.get("input_sex")?.read();
  }

  function loadExample() {
    source.value = "table";
    arrange();
    clearFaults(element);
    fill(notice);
    form.writeData(method.example, true);
    form.writeSettings(method.example);
    fromExample = settings();
    exampleAsTyped = typed();
    changed(element);
  }

  /** Offer the data of another method's request, or with null withdraw the offer. */
  function offer(name, request) {
    const take = () => {
      clearFaults(element);
      fromExample = {};
      form.writeSettings(request.json ?? request.form.options);
      source.value = "table";
      if (request.json) form.writeData(request.json);
      else files.write(request);
      fill(earlier);
      source.element.querySelector(":checked").focus();
      changed(element);
    };
    fill(
      earlier,
      request && button(`Use the data from “${name}”`, take, { class: "link earlier" }),
    );
  }

  /** The example's dates or units, left under the user's own data, would give a plausible wrong answer. */
  function dropExampleSettings() {
    const now = (name) => form.controls.get(name).read(() => {});
    const untouched = Object.keys(fromExample).filter(
      (name) => JSON.stringify(now(name)) === JSON.stringify(fromExample[name]),
    );
    for (const name of untouched) form.controls.get(name).write(undefined);
    fromExample = {};
    if (untouched.length) {
      fill(
        notice,
        h(
          "p",
          { class: "caution" },
          `The example's settings were cleared: ${untouched.join(", ")}.`,
        ),
      );
    }
  }

  function onFiles() {
    source.value = "files";
    dropExampleSettings();
    changed(element);
  }

  function onTable(text) {
    files.add([new File([text], "pasted.txt")]);
    files.element.querySelector("button").focus();
  }

  /** The request, and the faults that keep it from being sent. */
  function read() {
    const errors = [];
    const refuse = (detail, ...steps) =>
      void errors.push({ pointer: ["", ...steps].join("/"), detail });
    if (!usesFiles()) {
      const json = settled({ ...form.readData(refuse), ...form.readSettings(refuse) }, refuse);
      return { request: { path: method.path, json }, errors };
    }
    const upload = files.read(refuse);
    const options = settled(form.readSettings(refuse), refuse);
    const fields = Object.entries({ options, ...upload.form });
    const said = Object.fromEntries(fields.filter(([, value]) => Object.keys(value).length));
    return { request: { path: method.path, files: upload.files, form: said }, errors };
  }

  /** Show a fault at its place, and give the element to focus, or nothing if it has no one place. */
  function mark({ pointer, detail }) {
    const steps = stepsOf(pointer);
    if (!usesFiles()) return form.mark(steps, detail);
    const isSetting = form.controls.get(steps[0])?.element.hidden === false;
    return isSetting ? form.mark(steps, detail) : files.mark(steps, detail);
  }

  /** Show the ages that a result used in the ranges that were left to the method. */
  function showUsed(options = {}) {
    for (const [name, control] of form.controls) control.showUsed?.(options[name]);
  }

  arrange();
  return {
    element,
    hasOwnWork,
    loadExample,
    offer,
    read,
    mark,
    showUsed,
    whenRead: files.whenRead,
    addFiles: form.data && files.add,
  };
}
