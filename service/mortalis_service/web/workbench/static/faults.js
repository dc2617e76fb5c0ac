// Marking the place of a fault, and saying beside it what is wrong.

import { h, newId, unfold } from "./dom.js";

/** Mark a control, and give the message that describes it, for the caller to place. */
export function faultMessage(control, detail) {
  const message = h("p", { class: "fault", id: newId(), "data-fault": true }, detail);
  control.setAttribute("aria-invalid", "true");
  setDescriptions(control, [message.id, ...descriptionsOf(control)]);
  unfold(control);
  return message;
}

/** Mark a control, with the message at the end of `place`. Gives the control. */
export function markIn(place, control, detail) {
  place.append(faultMessage(control, detail));
  return control;
}

export function clearFaults(root) {
  for (const message of root.querySelectorAll("[data-fault]")) message.remove();
  for (const control of root.querySelectorAll("[aria-invalid]")) {
    control.removeAttribute("aria-invalid");
    setDescriptions(
      control,
      descriptionsOf(control).filter((id) => root.querySelector(`#${id}`)),
    );
  }
}

/** The steps of a JSON pointer. */
export function stepsOf(pointer) {
  return pointer
    .split("/")
    .slice(1)
    .map((step) => step.replaceAll("~1", "/").replaceAll("~0", "~"));
}

function descriptionsOf(control) {
  return control.getAttribute("aria-describedby")?.split(" ").filter(Boolean) ?? [];
}

function setDescriptions(control, ids) {
  control.setAttribute("aria-describedby", ids.join(" "));
}
