// The sentences and derivations that report/explorer.py embeds, opened when first asked for.

const settings = JSON.parse(byId("explorer-settings").textContent);
const opened = new Map();

async function inflate(element) {
  const text = atob(element.textContent);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return new Response(new Response(bytes).body.pipeThrough(new DecompressionStream("gzip"))).json();
}

function once(key, open) {
  if (!opened.has(key)) opened.set(key, open());
  return opened.get(key);
}

function sentencesOf(set) {
  return once(`texts ${set}`, async () => {
    const blocks = [...document.querySelectorAll(`[data-texts="${set}"]`)];
    const rows = (await Promise.all(blocks.map(inflate))).flat();
    return rows.map(([source, references, outputs], index) => ({
      set,
      index,
      source,
      references,
      outputs: outputs.map(([text, score, outcome]) => ({ text, score, outcome })),
    }));
  });
}

async function packedDerivation({ set, index }, system) {
  const block = Math.floor(index / settings.blockSentences);
  const elements = document.querySelectorAll(`[data-derivations="${set}"]`);
  const rows = await once(`derivations ${set} ${block}`, () => inflate(elements[block]));
  return rows[index % settings.blockSentences][system];
}

const systemsOf = (set) => settings.sets[set].systems;
const systemOptions = (set) => systemsOf(set).map(({ name }, index) => new Option(name, index));
const isForced = (set) => settings.sets[set].name === "dev";
const setName = (set) => `${settings.sets[set].pair} · ${settings.sets[set].name}`;
