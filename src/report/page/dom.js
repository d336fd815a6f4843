/* Building elements. Strings only ever become text nodes or attribute values, never markup. */

const present = (children) => children.flat(Infinity).filter((child) => child || child === 0);

function build(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== undefined && value !== false) element.setAttribute(name, value);
  }
  for (const child of present(children)) element.append(child);
  return element;
}

const html = (tag, attributes, ...children) =>
  build(document.createElement(tag), attributes, children);
const svg = (tag, attributes, ...children) =>
  build(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

function fill(element, ...children) {
  element.replaceChildren();
  return build(element, {}, children);
}

const paragraph = (...children) => html("p", {}, children);
const hint = (...children) => html("p", { class: "hint" }, children);
const screenHint = (text) => html("p", { class: "hint screen-only" }, text);
const bad = (text) => html("span", { class: "bad" }, text);
const button = (label, onclick, attributes = {}) =>
  html("button", { type: "button", onclick, ...attributes }, label);

/* Headline figures, from [name, value, remark]. */
const figures = (rows) =>
  html(
    "dl",
    { class: "figures" },
    rows.map(([name, value, remark]) =>
      html(
        "div",
        {},
        html("dt", {}, name),
        html("dd", { class: "value" }, value),
        html("dd", { class: "hint" }, remark),
      )
    ),
  );

/* From [class, meaning]. */
const legend = (entries) =>
  html(
    "p",
    { class: "legend" },
    entries.filter(Boolean).map(([style, meaning]) =>
      html(
        "span",
        {},
        svg(
          "svg",
          { width: 24, height: 13, "aria-hidden": true },
          svg("rect", { class: style, x: 1, y: 1, width: 22, height: 11 }),
        ),
        meaning,
      )
    ),
  );
