// The first screen: from the user's question to a method.

import { h } from "./dom.js";
import { QUESTIONS } from "./questions.js";
import { prose } from "./words.js";

export function home(methods, questionId) {
  const asked = QUESTIONS.find(({ id }) => id === questionId) ?? QUESTIONS[0];
  const isFirst = (method) => method.path === asked.first;
  const subject = (path) => path?.split("/")[1];
  const rank = (method) => isFirst(method) + (subject(method.path) === subject(asked.first));
  const fitting = methods.filter(asked.fits).sort((a, b) => rank(b) - rank(a));
  const question = ({ id, title }) =>
    h("li", {}, h("a", { href: `#${id}`, "aria-current": id === asked.id && "true" }, title));
  const card = (method) =>
    h(
      "li",
      {},
      h("a", { href: `#${method.path}` }, method.name),
      isFirst(method) && h("span", { class: "tag" }, "Start here"),
      h("p", {}, prose(method.purpose)),
    );
  return h(
    "div",
    { class: "home" },
    h(
      "nav",
      { "aria-label": "Questions" },
      h("h1", {}, "What do you have, or need?"),
      h("ul", { class: "questions" }, QUESTIONS.map(question)),
    ),
    h(
      "section",
      {},
      h("h2", { tabindex: -1, class: "landing" }, asked.title),
      h("p", { class: "muted" }, asked.advice),
      h("ul", { class: "methods" }, fitting.map(card)),
    ),
  );
}
