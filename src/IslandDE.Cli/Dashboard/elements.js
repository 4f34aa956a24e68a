// Builds elements. Text only ever becomes a text node, so no label can be markup.

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children.flat().filter((child) => child != null && child !== false));
  return node;
}

export const html = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);

export const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export const empty = (text) => html("p", { class: "empty" }, text);

/** Each column is [heading, a function from row to content, an optional class]. */
export function table(rows, whenEmpty, columns) {
  if (rows.length === 0) return empty(whenEmpty);
  const cell = (tag, style, content) => html(tag, style ? { class: style } : {}, content);
  return html("table", {},
    html("thead", {}, html("tr", {}, columns.map(([heading, , style]) => cell("th", style, heading)))),
    html("tbody", {}, rows.map((row) => html("tr", {}, columns.map(([, content, style]) => cell("td", style, content(row)))))));
}
