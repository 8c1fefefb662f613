// Making SVG, and measuring its text. Every colour is an attribute, so that a saved picture needs no style sheet.

export const FONT = "Inter, system-ui, sans-serif";
export const LINE = 16; // px from one line of text to the next
const SIZE = 12.5;
const ruler = document.createElement("canvas").getContext("2d");

export function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) element.setAttribute(name, typeof value === "number" ? Number(value.toFixed(2)) : value);
  }
  element.append(...children.filter(Boolean));
  return element;
}

const typeset = (words) => words.replace(/\^2(?!\d)/g, "²").replaceAll("+/-", "±");

export const text = (words, x, y, fill, { anchor = "middle", size = SIZE, ...more } = {}) =>
  svg("text", { x, y, fill, "text-anchor": anchor, "font-size": size, ...more }, typeset(words));

export function widthOf(words, size = SIZE) {
  ruler.font = `${size}px ${FONT}`;
  return ruler.measureText(typeset(words)).width;
}

/** The words on as many lines as this width needs. */
export function wrapped(words, width, size = SIZE) {
  const lines = [];
  for (const word of words.split(" ").filter(Boolean)) {
    if (lines.length && widthOf(`${lines.at(-1)} ${word}`, size) <= width) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}
