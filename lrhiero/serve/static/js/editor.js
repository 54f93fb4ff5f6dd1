// A field in which a suggestion follows what is typed. The translation is the two together.

let editorCount = 0;

class Editor {
  // `owner` has `choices`, `complete(prefix)`, `point(position)`, `changed()` and `confirm()`.
  constructor(owner, language) {
    this.owner = owner;
    this.rest = "";
    this.typed = "";
    this.pointed = null;
    this.waiting = null;
    this.mirror = html("div", { class: "mirror", id: `suggestion-${++editorCount}`, dir: "auto", "aria-hidden": true });
    this.input = html("textarea", {
      rows: 1,
      spellcheck: false,
      enterkeyhint: "next",
      "aria-describedby": this.mirror.id,
      input: () => this.edited(),
      keydown: (event) => this.pressed(event),
      keyup: () => this.pointAtCaret(),
      focus: () => this.pointAtCaret(),
      blur: () => this.point(null),
      pointermove: (event) => this.point(this.partUnder(event)),
      pointerleave: () => this.pointAtCaret(),
      click: (event) => this.clicked(event),
    });
    this.node = html("div", { class: "field", lang: language }, this.mirror, this.input);
    this.fetchRest = oneAtATime(() => this.askForRest());
  }

  get text() {
    return this.waiting ? this.typed : this.typed + this.rest;
  }

  get isAtEnd() {
    return this.input.selectionStart === this.input.value.length;
  }

  suggest(text) {
    this.rest = text.slice(this.typed.length);
    this.waiting = null;
    this.hasFailed = false;
    this.draw();
  }

  // Suggests anew, as when the choices have changed.
  refresh() {
    const known = this.owner.choices.find(({ text }) => text.startsWith(this.typed));
    if (known) return this.suggest(known.text);
    this.waiting = this.fetchRest();
    this.draw();
  }

  async askForRest() {
    const prefix = this.typed;
    const text = await this.owner.complete(prefix);
    if (!this.waiting || prefix !== this.typed) return;
    this.suggest(text ?? prefix);
    this.hasFailed = text === undefined;
    this.owner.changed();
  }

  edited() {
    if (this.input.value.includes("\n")) this.input.value = this.input.value.replaceAll("\n", " ");
    const [before, suggestion] = [this.typed, this.text];
    this.typed = this.input.value;
    const followsSuggestion = this.typed.length > before.length && suggestion.startsWith(this.typed);
    if (followsSuggestion) this.suggest(suggestion);
    else if (this.isAtEnd || this.waiting) this.refresh();
    else this.draw(); // A change in the middle leaves the end alone.
    this.owner.changed();
  }

  // As if it were typed, so that the browser can undo it.
  write(text, from = this.typed.length) {
    this.input.focus();
    this.input.setSelectionRange(from, this.typed.length);
    if (!text || document.execCommand("insertText", false, text)) return;
    this.input.setRangeText(text, from, this.typed.length, "end");
    this.edited();
  }

  replace(text) {
    this.write(text, 0);
    this.endHere();
  }

  endHere() {
    this.suggest(this.typed);
    this.owner.changed();
  }

  // A key that is pressed before the suggestion has come still means that suggestion.
  async accept(lengthOf = () => this.rest.length) {
    const typed = this.typed;
    if (this.waiting) await this.waiting;
    if (typed === this.typed) this.write(this.rest.slice(0, lengthOf()));
  }

  acceptWord() {
    return this.accept(() => {
      const ahead = this.parts.filter((part) => part.end > this.typed.length);
      const word = ahead.findIndex((part) => part.isWord);
      const last = ahead[word + 1]?.isSpace ? word + 1 : word;
      return word < 0 ? this.rest.length : ahead[last].end - this.typed.length;
    });
  }

  pressed(event) {
    if (event.isComposing || event.ctrlKey || event.altKey || event.metaKey) return;
    const isSuggesting = Boolean(this.rest || this.waiting) && !event.shiftKey;
    const forward = this.input.dir === "rtl" ? "ArrowLeft" : "ArrowRight";
    if (event.key === "Enter") this.accept().then(() => this.owner.confirm());
    else if (event.key === "Tab" && isSuggesting) this.accept();
    else if (event.key === forward && isSuggesting && this.isAtEnd) this.acceptWord();
    else if (event.key === "Escape" && isSuggesting && this.typed) this.endHere();
    else return;
    event.preventDefault();
  }

  // A click on a suggested word accepts what is before it, so that it can be typed over.
  clicked(event) {
    const part = this.partUnder(event);
    const isSelecting = this.input.selectionStart < this.input.selectionEnd;
    if (part && !isSelecting && !this.waiting && part.start > this.typed.length) {
      this.write(this.rest.slice(0, part.start - this.typed.length));
    }
    this.pointAtCaret();
  }

  partUnder({ clientX, clientY }) {
    const under = document.elementsFromPoint(clientX, clientY);
    return this.parts.find((part) => !part.isSpace && under.includes(part.node)) ?? null;
  }

  pointAtCaret() {
    const caret = document.activeElement === this.input && !this.waiting ? this.input.selectionStart : -1;
    const touching = this.parts.filter(({ start, end, isSpace }) => !isSpace && start <= caret && caret <= end);
    this.point(touching.findLast((part) => part.isWord) ?? touching.at(-1) ?? null);
  }

  point(part) {
    if (part === this.pointed) return;
    this.pointed?.node.classList.remove("pointed");
    this.pointed = part;
    if (this.owner.point(part?.start ?? null)) part.node.classList.add("pointed");
  }

  // The last suggestion stays, unseen, while the next is on its way, so that the height holds.
  draw() {
    const cut = this.typed.length;
    this.parts = partsOf(this.typed + this.rest);
    for (const part of this.parts) {
      const own = Math.max(0, cut - part.start);
      const suggested = part.end > cut ? html("span", { class: "suggested" }, part.text.slice(own)) : null;
      // A line may break where the typed text ends, or the two would break in different places.
      const seam = part.start <= cut && cut < part.end ? html("wbr") : null;
      part.node = html("span", {}, part.text.slice(0, own), seam, suggested);
    }
    this.mirror.replaceChildren(...this.parts.map((part) => part.node));
    this.input.dir = this.mirror.matches(":dir(rtl)") ? "rtl" : "ltr";
    this.node.classList.toggle("begun", cut > 0);
    this.node.classList.toggle("waiting", Boolean(this.waiting));
    this.pointAtCaret();
  }
}
