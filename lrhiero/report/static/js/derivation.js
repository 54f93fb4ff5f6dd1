// The dialog for one derivation.

const dialog = byId("derivation");
const dialogSystem = byId("derivation-system");
let dialogSentence = null;

async function showDerivation(sentence, system) {
  const packed = await packedDerivation(sentence, system);
  const { text, outcome } = sentence.outputs[system];
  const derivation = packed && unpack(packed, sentence.source, text);
  const content = derivation?.steps.length
    ? derivationViews(derivation, systemsOf(sentence.set)[system].decoder, isForced(sentence.set))
    : [html("p", {}, packed ? "The sentence is empty." : `The reference is out of reach: ${outcome}.`)];
  dialogSentence = sentence;
  dialogSystem.replaceChildren(...systemOptions(sentence.set));
  dialogSystem.value = system;
  byId("derivation-title").textContent = `${setName(sentence.set)} #${sentence.index + 1}`;
  byId("derivation-body").replaceChildren(...content);
  if (!dialog.open) dialog.showModal();
}

// A table's link names its sentence, which a report that had to be cut short may not hold.
async function followLink(button) {
  const [pair, name, index, systemName] = JSON.parse(button.dataset.sentence);
  const set = settings.sets.findIndex((each) => each.pair === pair && each.name === name);
  const sentence = (await sentencesOf(set))[index];
  if (sentence) showDerivation(sentence, systemsOf(set).findIndex((system) => system.name === systemName));
  else button.replaceWith(`${button.textContent} (not in this page)`);
}

dialogSystem.addEventListener("change", () => showDerivation(dialogSentence, Number(dialogSystem.value)));
byId("derivation-close").addEventListener("click", () => dialog.close());
dialog.addEventListener("click", (event) => event.target === dialog && dialog.close());
dialog.addEventListener("keydown", moveBetweenSteps);
for (const button of document.querySelectorAll("[data-sentence]")) {
  button.addEventListener("click", () => followLink(button));
}
