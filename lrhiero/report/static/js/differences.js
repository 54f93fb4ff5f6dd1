// Which words of one line are not in another, by their longest common subsequence.

const MOST_CELLS = 1e6;

// For each word whether it differs, and for each place whether the other line has more there.
function differences(words, others) {
  const differs = words.map(() => false);
  const omitted = new Set();
  if (words.length * others.length > MOST_CELLS) {
    const known = new Set(others);
    return { differs: words.map((word) => !known.has(word)), omitted };
  }
  const common = range(0, words.length + 1).map(() => new Uint16Array(others.length + 1));
  for (let i = words.length - 1; i >= 0; i--) {
    for (let j = others.length - 1; j >= 0; j--) {
      const without = Math.max(common[i + 1][j], common[i][j + 1]);
      common[i][j] = words[i] === others[j] ? common[i + 1][j + 1] + 1 : without;
    }
  }
  for (let i = 0, j = 0; i < words.length || j < others.length; ) {
    if (i < words.length && words[i] === others[j]) [i, j] = [i + 1, j + 1];
    else if (i < words.length && (j === others.length || common[i + 1][j] >= common[i][j + 1])) differs[i++] = true;
    else {
      if (!differs[i - 1]) omitted.add(i);
      j++;
    }
  }
  return { differs, omitted };
}

// The text with marks on what differs from the nearest of `others`, and lines under search hits.
function markedText(text, others, terms) {
  const words = wordsOf(text);
  const size = ({ differs, omitted }) => differs.filter(Boolean).length + omitted.size;
  const candidates = (others.length ? others : [text]).map((other) => differences(words, wordsOf(other)));
  const { differs, omitted } = candidates.reduce((a, b) => (size(b) < size(a) ? b : a));
  const caret = (place) => (omitted.has(place) ? html("span", { class: "omitted" }) : null);
  const nodes = words.map((word, place) => {
    const isHit = terms.some((term) => word.toLowerCase().includes(term));
    const node = isHit ? html("span", { class: "hit" }, word) : word;
    return [caret(place), differs[place] ? html("mark", {}, node) : node];
  });
  return [spaced(nodes), caret(words.length)];
}
