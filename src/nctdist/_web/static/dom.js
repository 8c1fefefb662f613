// Making elements. Text only ever goes in as text: the page's policy forbids parsing it as markup.

export const byId = (id) => document.getElementById(id);

/** Properties whose names have a hyphen are attributes. Children may be strings, or false to be left out. */
export function make(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(properties)) {
    if (name.includes("-")) element.setAttribute(name, value);
    else element[name] = value;
  }
  element.append(...children.filter(Boolean));
  return element;
}

export const button = (text, onclick, properties = {}) =>
  make("button", { type: "button", onclick, ...properties }, text);

/** Text with each ^2 raised. It still reads, and copies, as it was written. */
export function typeset(text) {
  const raised = () => [make("span", { className: "caret" }, "^"), make("sup", {}, "2")];
  return text.split(/\^2(?!\d)/).flatMap((part, index) => (index ? [...raised(), part] : [part]));
}

/** Give a parent these children, without moving any that are in order, since that would take their focus. */
export function arrange(parent, children) {
  for (const child of [...parent.children]) if (!children.includes(child)) child.remove();
  children.forEach(
    (child, index) => parent.children[index] === child || parent.insertBefore(child, parent.children[index]),
  );
}

/** The element that a map has under this key, which is made when it is first wanted. */
export function kept(map, key, create) {
  if (!map.has(key)) map.set(key, create());
  return map.get(key);
}

export function setProgress(bar, fraction) {
  if (fraction === null || fraction === undefined) bar.removeAttribute("value");
  else bar.value = fraction;
}

export function download(blob, name) {
  const href = URL.createObjectURL(blob);
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
