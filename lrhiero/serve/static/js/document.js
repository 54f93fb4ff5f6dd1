// The source text, cut into sentences. One that stays the same keeps what was typed for it.

const TYPING_PAUSE = 150;
const AWAITED_SENTENCES = 3; // So few new ones are shown only once they are translated.

const source = byId("source");
const edited = new Map(); // Also those that have left the text, in case they come back.
let shown = { text: "", parts: [""], sentences: [], byKey: new Map() };
let active = null;
let typingTimer = null;

const page = {
  activate(sentence) {
    if (sentence === active) return;
    active?.showTools(false);
    active = sentence;
    active?.showTools(true);
  },

  mark(sentence, spans) {
    const { value } = source;
    if (value !== shown.text || !shown.sentences.includes(sentence)) return byId("source-mirror").replaceChildren(value);
    const isCurrent = shown.sentences.length > 1 && sentence.editor.pointed;
    const own = html("span", isCurrent ? { class: "current" } : {}, withMarks(sentence.source, spans));
    byId("source-mirror").replaceChildren(value.slice(0, sentence.start), own, value.slice(sentence.start + sentence.source.length));
  },

  confirmed(sentence) {
    (shown.sentences[shown.sentences.indexOf(sentence) + 1]?.editor.input ?? byId("copy")).focus();
  },

  count() {
    const [all, done] = [shown.sentences.length, shown.sentences.filter(({ isDone }) => isDone).length];
    byId("progress").textContent = all > 1 ? `${done} of ${all} sentences accepted` : "";
  },
};

function sentencesFor(parts, pair) {
  for (const [key, sentence] of shown.byKey) if (sentence.editor.typed) edited.set(key, sentence);
  const [byKey, seen] = [new Map(), new Map()];
  for (const text of parts.filter((_, place) => place % 2)) {
    seen.set(text, (seen.get(text) ?? 0) + 1);
    const key = JSON.stringify([pair.source, pair.target, seen.get(text), text]);
    byKey.set(key, shown.byKey.get(key) ?? edited.get(key) ?? new Sentence(text, pair, page));
  }
  return byKey;
}

function show(text, parts, byKey) {
  const [list, sentences] = [byId("sentences"), [...byKey.values()]];
  const firstNew = sentences.find((sentence) => !sentence.node.isConnected);
  const kept = new Set(sentences);
  for (const sentence of shown.sentences) if (!kept.has(sentence)) sentence.node.remove();
  shown = { text, parts, sentences, byKey };
  let [start, next] = [0, list.firstChild];
  sentences.forEach((sentence, at) => {
    sentence.start = start + parts[2 * at].length;
    start = sentence.start + sentence.source.length;
    sentence.node.classList.toggle("starts-paragraph", parts[2 * at].includes("\n"));
    sentence.editor.input.ariaLabel = `Translation of sentence ${at + 1}`;
    // Only new ones are moved, since moving an element takes the focus from it.
    if (sentence.node === next) next = next.nextSibling;
    else list.insertBefore(sentence.node, next);
    if (!sentence.editor.input.matches(":focus")) sentence.editor.draw();
  });
  list.classList.toggle("several", sentences.length > 1);
  byId("empty").hidden = sentences.length > 0;
  byId("result").hidden = !sentences.length;
  if (!kept.has(active)) page.activate(sentences.length === 1 ? firstNew ?? sentences[0] : null);
  else if (firstNew && !list.contains(document.activeElement)) page.activate(null);
  page.count();
}

const update = oneAtATime(async () => {
  const [text, pair] = [source.value, chosenPair()];
  const parts = text.trim() ? await ask("page/sentences", { q: text, ...fieldsFor(pair) }) : [text];
  if (!parts) return;
  showProblem("");
  const byKey = sentencesFor(parts, pair);
  const waiting = [...byKey.values()].filter((sentence) => !sentence.answer);
  if (waiting.length > AWAITED_SENTENCES) show(text, parts, byKey);
  for (const sentence of waiting) {
    const isOutdated = pair !== chosenPair() || (text !== source.value && waiting.length > AWAITED_SENTENCES);
    if (isOutdated || !(await sentence.translate())) return;
  }
  show(text, parts, byKey);
});

function choosePair() {
  const pair = chosenPair();
  byId("source-name").textContent = pair.sourceName;
  byId("target-name").textContent = pair.targetName;
  source.parentNode.lang = pair.source;
  byId("source-mirror").replaceChildren(source.value);
  update();
}

// Chinese and Japanese have no space between sentences, and their translations may need one.
function wholeTranslation() {
  const texts = shown.parts.map((part, place) => (place % 2 ? shown.sentences[place >> 1].editor.text : part));
  const lacksSpace = (place) => place % 2 === 0 && /[^\s\u3000-\uffef]$/.test(texts[place - 1] ?? "") && texts[place + 1];
  return texts.map((text, place) => text || (lacksSpace(place) ? " " : "")).join("");
}

async function copy() {
  await update();
  await Promise.all(shown.sentences.map(({ editor }) => editor.waiting));
  const text = wholeTranslation();
  // `navigator.clipboard` exists only on HTTPS and on the loopback address.
  const viaEvent = (event) => {
    event.clipboardData.setData("text/plain", text);
    event.preventDefault();
  };
  document.addEventListener("copy", viaEvent);
  const isCopied = document.execCommand("copy") || (await navigator.clipboard?.writeText(text).then(() => true, () => false));
  document.removeEventListener("copy", viaEvent);
  byId("progress").textContent = isCopied ? "Copied" : "The browser does not allow copying";
}

source.addEventListener("input", () => {
  byId("source-mirror").replaceChildren(source.value);
  typingTimer ??= setTimeout(() => {
    typingTimer = null;
    update();
  }, TYPING_PAUSE);
});
byId("pair").addEventListener("change", choosePair);
byId("retry").addEventListener("click", () => {
  for (const { editor } of shown.sentences) if (editor.hasFailed) editor.refresh();
  update();
});
byId("copy").addEventListener("click", copy);
byId("key")?.addEventListener("change", update);
byId("key-form")?.addEventListener("submit", (event) => {
  event.preventDefault();
  source.focus();
});
addEventListener("beforeunload", (event) => {
  if (shown.sentences.some(({ editor, choices }) => !choices.some(({ text }) => text === editor.text) && editor.typed)) event.preventDefault();
});
choosePair();
