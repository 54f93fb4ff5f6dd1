// The hypotheses of left-to-right search, as in Figure 1 of Siahbani and Sarkar (AMTA 2014).

const PREFIX_WORDS = 6;

function hypotheses({ roots, steps, source }) {
  let stack = roots.map((root) => root.span);
  const covered = source.map(() => "○");
  return steps.map((step) => {
    const pushed = step.target.filter((symbol) => symbol.gap).map((symbol) => symbol.child.span);
    stack = [...pushed, ...stack.slice(1)];
    for (const position of positionsIn(step.source)) covered[position] = "●";
    return { step, stack, covered: covered.join("") };
  });
}

function prefixAfter(step, words) {
  const [start] = step.targetSpan;
  const added = positionsIn(step.target).map((position) => words[position]);
  const before = words.slice(Math.max(0, start - PREFIX_WORDS), start);
  return [start > PREFIX_WORDS ? "… " : "", before.join(" "), " ", html("b", {}, added.join(" "))];
}

// CKY has no such order, so its steps are just its rules from the top down. Phrase-based search
// has no stack.
function stepsView(derivation, select, decoder) {
  const columns = [
    ["Step", "number", ({ step }) => `${step.index + 1}`],
    ["Span", "code", ({ step }) => spanText(step.span)],
    ["Rule", "rule", ({ step }) => ruleOf(step)],
    decoder !== "cky" && ["Translation so far", "prefix", ({ step }) => prefixAfter(step, derivation.words)],
    decoder === "lr" && ["Stack of spans", "code stack", ({ stack }) => stack.map(spanText).join(" ")],
    decoder !== "cky" && ["Covered", "covered", ({ covered }) => covered],
    derivation.steps.some((step) => step.orientation) && ["Orientation", "orientation", ({ step }) => step.orientation],
  ].filter(Boolean);
  const rows = hypotheses(derivation).map((hypothesis) =>
    html(
      "tr",
      { tabindex: -1, "data-step": hypothesis.step.index, focus: () => select(hypothesis.step) },
      columns.map(([, style, content]) => html("td", { class: style }, content(hypothesis))),
    ),
  );
  const titles = columns.map(([title]) => html("th", { scope: "col" }, title));
  const head = html("thead", {}, html("tr", { class: "titles" }, titles));
  const node = html("table", { class: "steps" }, head, html("tbody", {}, rows));

  function show(step) {
    rows.forEach((row, index) => {
      row.classList.toggle("selected", index === step.index);
      row.tabIndex = index === step.index ? 0 : -1;
    });
  }
  return { title: decoder === "cky" ? "Rules, from the top down" : "Steps, from left to right", node, show };
}
