// The drawings of one derivation. Its tree, grid and steps all follow the selected rule.

const STEP_KEYS = { ArrowDown: 1, ArrowRight: 1, ArrowUp: -1, ArrowLeft: -1 };

function wordLine(name, words, sideOf) {
  const nodes = words.map((word) => html("span", {}, word));
  const text = html("span", { class: "text", dir: "auto" }, spaced(nodes));
  function show(step) {
    const own = positionsIn(sideOf(step));
    nodes.forEach((node, position) => node.classList.toggle("selected-word", own.includes(position)));
  }
  return { node: html("div", { class: "line" }, html("span", { class: "name" }, name), text), show };
}

function derivationViews(derivation, decoder, isReference) {
  const rule = html("p", { class: "rule-shown", role: "status" });
  const lines = [
    wordLine("Source", derivation.source, (step) => step.source),
    wordLine(isReference ? "Reference" : "Translation", derivation.words, (step) => step.target),
  ];
  const views = [treeView, alignmentView, stepsView].map((view) => view(derivation, select, decoder));

  function select(step) {
    for (const view of [...lines, ...views]) view.show(step);
    rule.replaceChildren(html("span", {}, `Step ${step.index + 1}: `, ruleOf(step)));
  }

  select(derivation.steps[0]);
  const [tree, grid, steps] = views.map(({ title, node }) =>
    html("div", {}, html("h3", {}, title), html("div", { class: "scroll" }, node)),
  );
  const help =
    `Model score ${derivation.score.toFixed(2).replace("-", "−")}. Click a node, a link or a step to ` +
    "follow its rule, or move with the arrow keys. Dashed nodes are glue.";
  return [
    ...lines.map((line) => line.node),
    rule,
    html("div", { class: "views" }, tree, grid),
    steps,
    html("p", { class: "caption" }, help),
  ];
}

function moveBetweenSteps(event) {
  const step = event.target.dataset.step;
  if (step === undefined || !(event.key in STEP_KEYS)) return;
  event.preventDefault();
  event.target.closest("svg, table").querySelector(`[data-step="${Number(step) + STEP_KEYS[event.key]}"]`)?.focus();
}
