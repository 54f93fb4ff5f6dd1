// The explorer's controls: which sentences are listed, in what order, and a page at a time.

const LINES_ON_A_PAGE = 45;
const controls = byId("controls").elements;
const ORDERS = {
  given: () => 0,
  first: (sentence, view) => -lead(sentence, view),
  second: lead,
  shortest: (sentence) => wordsOf(sentence.source).length,
  longest: (sentence) => -wordsOf(sentence.source).length,
};
const LEGENDS = {
  test:
    "The figure beside a translation is its sentence BLEU, in the first tuning run. Shaded words " +
    "differ, and a bar stands where words are left out. System B is itself marked against A.",
  dev:
    "Where a system can derive a reference, its line has the decoder's own output and the verdict " +
    "on it, and the derivation is the reference's. A is ahead where only A reaches the reference.",
};
let listing = { view: null, sentences: [], start: 0 };

function currentView() {
  const query = controls.query.value.trim().toLowerCase();
  return {
    set: Number(controls.set.value),
    first: Number(controls.first.value),
    second: Number(controls.second.value),
    order: controls.order.value,
    marks: controls.marks.value,
    differing: controls.differing.checked,
    all: controls.all.checked,
    number: Number(query.match(/^#(\d+)$/)?.[1]),
    terms: query.split(/\s+/).filter(Boolean),
  };
}

function matches(sentence, view) {
  const [a, b] = [sentence.outputs[view.first], sentence.outputs[view.second]];
  if (view.differing && a.text === b.text && a.outcome === b.outcome) return false;
  if (view.number) return sentence.index + 1 === view.number;
  if (!view.terms.length) return true;
  const shown = (view.all ? sentence.outputs : [a, b]).flatMap(({ text, outcome }) => [text, outcome]);
  const text = [sentence.source, ...sentence.references, ...shown].join(" ").toLowerCase();
  return view.terms.every((term) => text.includes(term));
}

function pageSize({ all, set }) {
  return Math.max(2, Math.floor(LINES_ON_A_PAGE / (3 + (all ? systemsOf(set).length : 2))));
}

function showPage() {
  const { view, sentences, start, held } = listing;
  const page = sentences.slice(start, start + pageSize(view));
  const count = (number) => number.toLocaleString("en");
  const { total } = settings.sets[view.set];
  const found = `${count(start + 1)} to ${count(start + page.length)} of ${count(sentences.length)}`;
  const cut = held < total ? `. To stay small, this page holds the first ${count(held)} of ${count(total)}.` : "";
  byId("found").textContent = (page.length ? found : "No sentence matches") + cut;
  byId("list").replaceChildren(...page.map((sentence) => sentenceCard(sentence, view)));
  byId("legend").textContent = LEGENDS[isForced(view.set) ? "dev" : "test"];
  byId("previous").disabled = start === 0;
  byId("next").disabled = start + page.length >= sentences.length;
}

async function updateListing() {
  const { set } = currentView();
  const all = await sentencesOf(set);
  const view = currentView();
  if (view.set !== set) return; // Another was chosen while this one was being opened.
  const ranked = all.filter((each) => matches(each, view)).map((each) => [ORDERS[view.order](each, view), each]);
  const sentences = ranked.sort(([a], [b]) => a - b).map(([, sentence]) => sentence);
  listing = { view, sentences, start: 0, held: all.length };
  showPage();
}

function turnPage(pages) {
  listing.start += pages * pageSize(listing.view);
  showPage();
  if (byId("list").getBoundingClientRect().top < 0) byId("explorer").scrollIntoView();
}

// A system stays chosen if the set's pair has it too.
function offerSystems() {
  const set = Number(controls.set.value);
  for (const role of ["first", "second"]) {
    const chosen = controls[role].selectedOptions[0]?.text;
    const kept = systemsOf(set).findIndex(({ name }) => new Option(name).text === chosen);
    controls[role].replaceChildren(...systemOptions(set));
    controls[role].value = kept < 0 ? settings.sets[set][role] : kept;
  }
}

controls.set.append(...settings.sets.map((_, set) => new Option(setName(set), set)));
offerSystems();
controls.set.addEventListener("input", offerSystems);
byId("controls").addEventListener("input", updateListing);
byId("controls").addEventListener("submit", (event) => event.preventDefault());
byId("previous").addEventListener("click", () => turnPage(-1));
byId("next").addEventListener("click", () => turnPage(1));
updateListing();
