// One sentence of the explorer: its source and references, then a line for each system.

function line(style, name, text, ...rest) {
  const cells = [html("span", { class: "name" }, name), html("span", { class: "text", dir: "auto" }, text)];
  return html("div", { class: `line ${style}` }, cells, rest);
}

function systemLine(sentence, system, view) {
  const { text, score, outcome } = sentence.outputs[system];
  const { name } = systemsOf(sentence.set)[system];
  const letter = system === view.first ? "A" : system === view.second ? "B" : "";
  const style = letter ? "system" : "system other";
  const label = [letter ? html("b", {}, letter) : null, name];
  if (isForced(sentence.set) && !score) return line(style, label, html("i", {}, `out of reach: ${outcome}`));

  const other = sentence.outputs[system === view.second ? view.first : view.second].text;
  const others = view.marks === "reference" ? sentence.references : [other].filter(Boolean);
  const open = {
    type: "button",
    class: "link",
    "aria-label": `Derivation of sentence ${sentence.index + 1} by ${name}`,
    click: () => showDerivation(sentence, system),
  };
  return line(
    style,
    label,
    markedText(text, others, view.terms),
    html("span", { class: "score" }, outcome || score.toFixed(1)),
    html("button", open, "Derivation"),
  );
}

const lead = (sentence, view) => sentence.outputs[view.first].score - sentence.outputs[view.second].score;

function sentenceCard(sentence, view) {
  const systems = new Set([view.first, view.second, ...(view.all ? sentence.outputs.keys() : [])]);
  const plain = (text) => markedText(text, [], view.terms);
  const isCompared = !isForced(sentence.set) && view.first !== view.second;
  const difference = isCompared ? html("small", {}, `A − B: ${signed(lead(sentence, view))} BLEU`) : null;
  return html(
    "article",
    { class: "sentence" },
    html("h3", {}, html("span", {}, `#${sentence.index + 1}`), difference),
    line("source", "Source", plain(sentence.source)),
    sentence.references.map((reference) => line("reference", "Reference", plain(reference))),
    [...systems].map((system) => systemLine(sentence, system, view)),
  );
}
