// From the short form of report/derivations.py to trees of steps, with their rules in words.

const STEP_KINDS = { r: "rule", g: "glue", b: "right-boundary" };
const ORIENTATIONS = { M: "monotone", S: "swap", D: "discontinuous" };

function sourceSide([start, end], gaps, source) {
  const side = [];
  for (let position = start; position < end; ) {
    const gap = gaps.findIndex(([gapStart]) => gapStart === position);
    side.push(gap < 0 ? { word: source[position], position } : { gap: gap + 1 });
    position = gap < 0 ? position + 1 : gaps[gap][1];
  }
  return side;
}

function unpack([score, packedSteps, positions, ownWords], sourceText, translation) {
  const source = wordsOf(sourceText);
  const words = ownWords ?? wordsOf(translation);
  const steps = [];
  let written = 0;

  function nextStep() {
    const [flags, edges, target, labels] = packedSteps[steps.length];
    const [span, ...gaps] = range(0, edges.length / 2).map((at) => edges.slice(2 * at, 2 * at + 2));
    const [, copied, kind, orientation] = flags.match(/(c?)(.)(.?)/);
    const step = {
      index: steps.length,
      span,
      gaps,
      labels: labels ?? Array(gaps.length + 1).fill("X"),
      kind: STEP_KINDS[kind],
      isCopied: Boolean(copied),
      orientation: ORIENTATIONS[orientation] ?? "",
      source: sourceSide(span, gaps, source),
      target: [],
    };
    steps.push(step);
    const start = written;
    for (const symbol of target) {
      if (symbol > 0) step.target.push({ gap: symbol, child: nextStep() });
      for (let run = symbol; run < 0; run++) step.target.push({ word: words[written], position: written++ });
    }
    step.targetSpan = [start, written];
    return step;
  }

  const roots = [];
  while (steps.length < packedSteps.length) roots.push(nextStep());
  const links = range(0, positions.length / 2).map((at) => positions.slice(2 * at, 2 * at + 2));
  return { score, source, words, steps, roots, links };
}

const positionsIn = (side) => side.filter((symbol) => !symbol.gap).map((symbol) => symbol.position);
const spanText = ([start, end]) => `[${start},${end}]`;

function ruleOf(step) {
  const gap = (number) => html("span", { class: "gap" }, step.labels[number], html("sub", {}, `${number}`));
  const side = (symbols) => spaced(symbols.map((symbol) => (symbol.gap ? gap(symbol.gap) : symbol.word)));
  const remarks = [step.kind === "rule" ? "" : step.kind, step.isCopied ? "copied" : ""];
  const remark = remarks.filter(Boolean).join(", ");
  return [side(step.source), " → ", side(step.target), remark ? [" ", html("small", {}, remark)] : null];
}
