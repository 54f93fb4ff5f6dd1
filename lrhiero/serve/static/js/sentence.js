// One sentence of the source, with the editor of its translation.

class Sentence {
  // `page` has `activate(sentence)`, `mark(sentence, spans)`, `confirmed(sentence)` and `count()`.
  constructor(source, pair, page) {
    Object.assign(this, { source, pair, page, answer: null, choices: [], isDone: false });
    this.completion = null; // The server's last. It has links, as a choice has.
    this.editor = new Editor(this, pair.target);
    this.original = html("p", { class: "original", dir: "auto", lang: pair.source }, source);
    this.alternatives = html("div");
    // The keys do the same, so Tab passes these two by.
    const keyButton = (name, click) =>
      html("button", { type: "button", tabindex: -1, mousedown: (event) => event.preventDefault(), click }, name);
    const actions = html(
      "div",
      { class: "actions" },
      keyButton("Next word", () => this.editor.acceptWord()),
      keyButton("Accept", () => this.editor.accept().then(() => this.confirm())),
      html("button", { type: "button", class: "explain", click: () => this.explain() }, "Derivation"),
    );
    this.tools = html("div", { class: "tools", hidden: "" }, actions, this.alternatives);
    // Opening the tools moves things, so under a pointer that waits until the click is over.
    const focusin = () => this.node.matches(":active") || page.activate(this);
    const click = (event) => this.tools.contains(event.target) || page.activate(this);
    this.node = html("div", { class: "sentence untranslated", focusin, click }, this.original, this.editor.node, this.tools);
    this.editor.suggest(source);
  }

  // The choice that the text is, or else the best.
  get choice() {
    return this.choices.find(({ text }) => text === this.editor.text) ?? this.choices[0];
  }

  async translate() {
    const answer = await ask("page/choices", { q: this.source, ...fieldsFor(this.pair) });
    if (!answer) return false;
    Object.assign(this, { answer, choices: answer.choices });
    this.node.classList.remove("untranslated");
    if (this.editor.rest || !this.editor.typed) this.editor.refresh();
    this.showTools(this.node.classList.contains("active"));
    return true;
  }

  async complete(prefix) {
    const completion = await ask("page/completion", { q: this.source, prefix, ...fieldsFor(this.pair) });
    this.completion = completion ?? this.completion;
    return completion?.text;
  }

  showTools(isActive) {
    this.node.classList.toggle("active", isActive);
    this.tools.hidden = !(isActive && this.answer);
    if (this.tools.hidden || this.editor.waiting || this.contrastedWith === this.editor.text) return;
    this.contrastedWith = this.editor.text;
    const pick = (text) => this.editor.replace(text);
    this.alternatives.replaceChildren(...alternativesView(this.choices, this.editor.text, this.pair.target, pick));
  }

  // Tells whether the word has a source.
  point(position) {
    const linked = this.completion ? [...this.choices, this.completion] : this.choices;
    const spans = position === null ? [] : sourcesOf(this.editor.text, position, linked);
    this.original.replaceChildren(...withMarks(this.source, spans));
    this.page.mark(this, spans);
    return spans.length > 0;
  }

  explain() {
    showDerivation(this.choice, this.answer, this.choice.text !== this.editor.text);
  }

  changed() {
    this.setDone(false);
    this.showTools(this.node.classList.contains("active"));
  }

  confirm() {
    this.setDone(true);
    this.page.confirmed(this);
  }

  setDone(isDone) {
    if (isDone === this.isDone) return;
    this.isDone = isDone;
    this.node.classList.toggle("done", isDone);
    this.page.count();
  }
}
