// A sentence's other translations, and the dialog with a derivation.

const CONTEXT_WORDS = 3;
const dialog = byId("derivation");

// New words are bold, and words that are only left out are struck through.
function changesOf(words, others) {
  const [isNew, isGone] = [differences(words, others).differs, differences(others, words).differs];
  const changes = [];
  for (let own = 0, other = 0; own < words.length || other < others.length; ) {
    const [gone, start] = [[], own];
    while (isGone[other]) gone.push(others[other++]);
    while (isNew[own]) changes.push(html("b", {}, words[own++]));
    if (gone.length && own === start) changes.push(html("del", {}, gone.join(" ")));
    if (own < words.length) changes.push(words[own]);
    [own, other] = [own + 1, other + 1];
  }
  return changes;
}

// Of a long sentence, only the changes and the words round them are shown.
function contrasted(text, other) {
  const changes = changesOf(wordsOf(text), wordsOf(other));
  const isNear = (at) => changes.slice(Math.max(0, at - CONTEXT_WORDS), at + CONTEXT_WORDS + 1).some((each) => each instanceof Node);
  const isShown = changes.map((_, at) => changes.length <= 4 * CONTEXT_WORDS || isNear(at));
  return spaced(changes.flatMap((each, at) => (isShown[at] ? [each] : !at || isShown[at - 1] ? ["…"] : [])));
}

// All differ from the user's own words in the same way, so only the best is compared with those.
function alternativesView(choices, current, language, pick) {
  const [best, isChoice] = [choices[0].text, choices.some(({ text }) => text === current)];
  const baseOf = (text) => (isChoice || text === best ? current : best);
  const item = ({ text }) =>
    html("li", {}, html("button", { type: "button", dir: "auto", "aria-label": text, click: () => pick(text) }, contrasted(text, baseOf(text))));
  const items = choices.filter(({ text }) => text !== current).map(item);
  return items.length ? [html("h3", {}, "Alternatives"), html("ul", { lang: language }, items)] : [];
}

function showDerivation({ derivation }, { source, search }, isEdited) {
  const unpacked = derivation && unpack(JSON.parse(derivation), source);
  const views = unpacked?.steps.length ? derivationViews(unpacked, search, false) : [html("p", {}, "No rule was used.")];
  byId("derivation-title").textContent = isEdited ? "Derivation, without your changes" : "Derivation";
  byId("derivation-body").replaceChildren(...views);
  dialog.showModal();
}

byId("derivation-close").addEventListener("click", () => dialog.close());
dialog.addEventListener("click", (event) => event.target === dialog && dialog.close());
dialog.addEventListener("keydown", moveBetweenSteps);
