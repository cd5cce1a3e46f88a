// A header sorts its table. Numbers sort by their unrounded data-value, and empty cells go last.
for (const button of document.querySelectorAll("th button")) {
  button.addEventListener("click", () => {
    const header = button.parentElement;
    const body = header.closest("table").tBodies[0];
    const sign = header.ariaSort === "ascending" ? -1 : 1;
    for (const other of header.parentElement.cells) other.ariaSort = null;
    header.ariaSort = sign > 0 ? "ascending" : "descending";
    const rows = [...body.rows].sort((first, second) => {
      const [a, b] = [first, second].map((row) => row.cells[header.cellIndex]);
      if (!a.textContent || !b.textContent) return !a.textContent - !b.textContent;
      if (!("value" in a.dataset)) return sign * a.textContent.localeCompare(b.textContent, undefined, { numeric: true });
      return sign * (a.dataset.value - b.dataset.value || 0);
    });
    body.append(...rows);
  });
}

// A link to a folded section unfolds it.
for (const link of document.querySelectorAll("td a")) {
  link.addEventListener("click", () => (document.querySelector(link.hash).open = true));
}
