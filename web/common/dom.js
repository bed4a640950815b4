// Builds and updates elements. A string is always text: nothing here parses markup.

// h("td.number.bad", { title: "..." }, children...). The attributes are optional.
export const h = (name, ...rest) => build("http://www.w3.org/1999/xhtml", name, rest);
export const svg = (name, ...rest) => build("http://www.w3.org/2000/svg", name, rest);

const isAbsent = (value) => value === null || value === undefined || value === false;
const present = (children) => children.flat(Infinity).filter((child) => !isAbsent(child));

function build(namespace, name, children) {
  const [tag, ...classes] = name.split(".");
  const element = document.createElementNS(namespace, tag);
  const { class: more, ...attributes } = children[0]?.constructor === Object ? children.shift() : {};
  const className = present([classes, more]).join(" ");
  if (className) element.setAttribute("class", className);
  for (const [key, value] of Object.entries(attributes)) {
    if (key.startsWith("on")) element[key] = value;
    else if (!isAbsent(value)) setAttribute(element, key, value === true ? "" : value);
  }
  element.append(...present(children));
  return element;
}

function setAttribute(element, name, value) {
  // The content security policy forbids a style as an attribute.
  if (name === "style") element.style.cssText = value;
  else element.setAttribute(name, value);
}

// Makes the parent's children like these, keeping the elements that are there, and so focus, scrolling and
// a press in progress. An element with a data-key never turns into one with another.
export function update(parent, ...children) {
  const wanted = present(children).map((child) => (child instanceof Node ? child : new Text(child)));
  const spare = new Map();
  for (const old of parent.childNodes) {
    const kind = kindOf(old);
    if (!spare.has(kind)) spare.set(kind, []);
    spare.get(kind).push(old);
  }
  const nodes = wanted.map((fresh) => {
    const old = spare.get(kindOf(fresh))?.shift();
    return old ? refresh(old, fresh) : fresh;
  });
  for (const unused of [...spare.values()].flat()) unused.remove();
  let next = parent.firstChild;
  for (const node of nodes) {
    if (node === next) next = node.nextSibling;
    else parent.insertBefore(node, next);
  }
}

const kindOf = (node) => `${node.nodeName} ${node.dataset?.key ?? ""}`;

function refresh(old, fresh) {
  if (old instanceof Text) {
    if (old.data !== fresh.data) old.data = fresh.data;
    return old;
  }
  for (const name of old.getAttributeNames()) {
    if (!fresh.hasAttribute(name)) old.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) !== value) setAttribute(old, name, value);
  }
  old.onclick = fresh.onclick;
  update(old, [...fresh.childNodes]);
  return old;
}

export const field = (title, control) => h("label", h("span", title), control);

export const options = (titles) =>
  Object.entries(titles).map(([value, title]) => h("option", { value }, title));

export function table(headings, rows) {
  const heading = (title) => (title instanceof Node ? title : h("th", { scope: "col" }, title));
  return h("table", h("thead", h("tr", headings.map(heading))), h("tbody", rows));
}
