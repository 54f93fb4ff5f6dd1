// The derivation as a tree over the translation. A node is a rule, with the source span it covers.

const LEVEL = 27;

function treeView({ roots, steps }, select) {
  const heightOf = (step) => 1 + Math.max(0, ...step.target.map(({ child }) => (child ? heightOf(child) : 0)));
  const bottom = LEVEL * Math.max(...roots.map(heightOf)) + 12;
  const groups = [];
  let right = 0;

  function reserve(width) {
    right += width + 8;
    return right - 4 - width / 2;
  }

  // Words are laid out from left to right, and a node stands over the middle of its children.
  function place(step) {
    const label = `${step.labels[0]} ${spanText(step.span)}`;
    const width = textWidth(label, 11) + 12;
    const y = bottom - LEVEL * heightOf(step);
    const children = step.target.map(({ word, child }) =>
      child ? place(child) : { word, y: bottom - 9, x: reserve(Math.max(textWidth(word), width / step.target.length - 4)) },
    );
    const x = children.length ? (children[0].x + children.at(-1).x) / 2 : reserve(width);
    const edges = children.map((child) => `M${x} ${y}H${child.x}V${child.y}`);
    const node = svg(
      "g",
      { class: `node ${step.kind}`, role: "button", tabindex: -1, "data-step": step.index, focus: () => select(step) },
      svg("rect", { x: x - width / 2, y: y - 9, width, height: 18, rx: 9 }),
      svg("text", { x, y: y + 4, "text-anchor": "middle" }, label),
    );
    const leaves = children.filter((child) => "word" in child);
    groups[step.index] = svg(
      "g",
      {},
      svg("path", { d: edges.join("") }),
      leaves.map((leaf) => svg("text", { x: leaf.x, y: bottom + 5, "text-anchor": "middle" }, leaf.word)),
      node,
    );
    return { x, y };
  }

  roots.forEach(place);
  const size = { width: right + 16, height: bottom + 12, viewBox: `-8 0 ${right + 16} ${bottom + 12}` };
  const node = svg("svg", { class: "tree", role: "group", "aria-label": "Derivation tree", ...size }, groups);

  function show(shown) {
    for (const step of steps) {
      groups[step.index].classList.toggle("selected", step === shown);
      groups[step.index].lastChild.setAttribute("tabindex", step === shown ? 0 : -1);
    }
  }
  return { title: "Tree", node, show };
}
