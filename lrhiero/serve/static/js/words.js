// The words of a text, and the source that each comes from.

const segmenter = new Intl.Segmenter(undefined, { granularity: "word" });

// Spaces and signs are parts too, so together they are the whole text.
function partsOf(text) {
  return Array.from(segmenter.segment(text), ({ segment, index, isWordLike }) => ({
    text: segment,
    start: index,
    end: index + segment.length,
    isWord: isWordLike,
    isSpace: !segment.trim(),
  }));
}

// For each word of a choice, the source spans of each of its occurrences.
function sourcesByWord({ text, links }) {
  const byWord = new Map();
  for (const part of partsOf(text)) {
    const own = links.filter(([, [start, end]]) => start < part.end && part.start < end);
    const word = part.text.toLowerCase();
    byWord.set(word, [...(byWord.get(word) ?? []), own.map(([source]) => source)]);
  }
  return byWord;
}

// A text that the user has changed keeps the links of the words that some choice has too.
function sourcesOf(text, position, choices) {
  const parts = partsOf(text);
  const part = parts.find(({ start }) => start === position);
  if (!part) return [];
  const word = part.text.toLowerCase();
  const earlier = parts.filter((other) => other.start < position && other.text.toLowerCase() === word).length;
  const same = choices.find((choice) => choice.text === text);
  for (const choice of same ? [same] : choices) {
    const occurrences = (choice.byWord ??= sourcesByWord(choice)).get(word);
    if (occurrences) return occurrences[earlier] ?? occurrences.at(-1);
  }
  return [];
}

function withMarks(text, spans) {
  const nodes = [];
  let written = 0;
  for (const [start, end] of spans.toSorted(([a], [b]) => a - b)) {
    if (start < written || start === end) continue;
    nodes.push(text.slice(written, start), html("mark", {}, text.slice(start, end)));
    written = end;
  }
  return [...nodes, text.slice(written)];
}
