// Taking the data of one method's request to another, as from a completeness method to the adjusted table.

import { dataFields } from "./form.js";

// These say what the figures mean, so the figures cannot go where these cannot.
const MEANING = ["per", "years", "last_group", "input_sex"];

/** What `method` can take of an earlier `{method, request}`, in a request's shape, or null if nothing. */
export function carried(earlier, method) {
  const { json, files, form } = earlier.request;
  const [from, to] = [earlier.method.schema.properties, method.schema.properties];
  const given = json ?? form.options ?? {};
  const isTaken = (name) => to[name]?.["x-kind"] === from[name]?.["x-kind"];
  const columns = dataFields(earlier.method.schema, ["column"]).map(([name]) => name);
  const shared = columns.filter((name) => isTaken(name) && (files || name in json));
  if (!shared.length || MEANING.some((name) => name in given && !isTaken(name))) return null;
  if (files && !Object.keys(files).every((role) => role === "file" || shared.includes(role)))
    return null;
  const describesData = (name) =>
    ["sex", "radix", ...MEANING].includes(name) ||
    ["ages", "column", "date"].includes(from[name]["x-kind"]);
  const values = Object.fromEntries(
    Object.entries(given).filter(([name]) => isTaken(name) && describesData(name)),
  );
  return files ? { files, form: { ...form, options: values } } : { json: values };
}
