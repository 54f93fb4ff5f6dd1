// Elements are only ever built from nodes and strings, so no sentence can turn into markup.

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else node.setAttribute(name, value);
  }
  node.append(...children.flat(Infinity).filter((child) => child !== null));
  return node;
}

function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

const byId = (id) => document.getElementById(id);
const wordsOf = (text) => (text ? text.split(" ") : []);
const spaced = (items) => items.flatMap((item, index) => (index ? [" ", item] : [item]));
const range = (start, end) => Array.from({ length: end - start }, (_, index) => start + index);
const signed = (number) => number.toFixed(1).replace(/^(?!-)/, "+").replace("-", "−");

const ruler = document.createElement("canvas").getContext("2d");

function textWidth(text, pixels = 13) {
  ruler.font = `${pixels}px ${getComputedStyle(document.body).fontFamily}`;
  return ruler.measureText(text).width;
}
