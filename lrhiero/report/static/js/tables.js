// A column's title sorts the rows of each group: down, up, and back as they were.

const NEXT_ORDER = { none: "descending", descending: "ascending", ascending: "none" };

function compareCells(first, second, sign) {
  const [a, b] = [first, second].map((cell) => cell.dataset.value);
  if (a !== undefined && b !== undefined) return sign * (a - b);
  if (a !== b) return a === undefined ? 1 : -1;
  return sign * first.textContent.localeCompare(second.textContent, "en", { numeric: true });
}

function makeSortable(table) {
  const titles = [...table.querySelectorAll(".titles th")];
  const groups = [...table.tBodies].map((body) => [body, [...body.querySelectorAll("tr:not(.group)")]]);
  titles.forEach((title, column) => {
    function sort() {
      const order = NEXT_ORDER[title.getAttribute("aria-sort") ?? "none"];
      for (const other of titles) other.removeAttribute("aria-sort");
      if (order !== "none") title.setAttribute("aria-sort", order);
      const sign = order === "ascending" ? 1 : -1;
      const byColumn = (a, b) => compareCells(a.cells[column], b.cells[column], sign);
      for (const [body, rows] of groups) body.append(...(order === "none" ? rows : rows.toSorted(byColumn)));
    }
    title.replaceChildren(html("button", { type: "button", click: sort }, title.textContent));
  });
}

// The overview's rows are each measured against the one above.
document.querySelectorAll(".table:not(#table-overview) table").forEach(makeSortable);
