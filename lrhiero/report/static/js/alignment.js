// The alignment grid: source words down the side, the translation along the top.

const CELL = 17;

function alignmentView({ source, words, links, steps }, select) {
  const widest = (texts) => Math.max(0, ...texts.map((text) => textWidth(text)));
  const left = widest(source) + 10;
  const top = 0.87 * widest(words) + 14;
  const x = (position) => left + CELL * position;
  const y = (position) => top + CELL * position;
  const lines = [
    ...range(0, source.length + 1).map((row) => `M${left} ${y(row)}H${x(words.length)}`),
    ...range(0, words.length + 1).map((column) => `M${x(column)} ${top}V${y(source.length)}`),
  ];
  const stepOfWord = new Map(steps.flatMap((step) => positionsIn(step.target).map((at) => [at, step])));
  const cells = links.map(([row, column]) =>
    svg("rect", {
      class: "aligned",
      x: x(column) + 2.5,
      y: y(row) + 2.5,
      width: CELL - 5,
      height: CELL - 5,
      rx: 2,
      click: () => select(stepOfWord.get(column)),
    }),
  );
  const box = svg("rect", { class: "box" });
  const size = { width: x(words.length) + widest(words) / 2 + 4, height: y(source.length) + 2 };
  const node = svg(
    "svg",
    { class: "alignment", role: "img", "aria-label": "Word alignment", ...size },
    box,
    svg("path", { d: lines.join("") }),
    source.map((word, row) => svg("text", { x: left - 6, y: y(row) + 13, "text-anchor": "end" }, word)),
    words.map((word, at) => svg("text", { transform: `translate(${x(at) + 11} ${top - 4}) rotate(-60)` }, word)),
    cells,
  );

  function show(step) {
    const [[start, end], [from, to]] = [step.span, step.targetSpan];
    fill(box, { x: x(from), y: y(start), width: CELL * (to - from), height: CELL * (end - start) }, []);
    cells.forEach((cell, at) => cell.classList.toggle("selected", stepOfWord.get(links[at][1]) === step));
  }
  return { title: "Alignment", node, show };
}
