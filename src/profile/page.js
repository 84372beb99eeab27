// Sorts the tables of a profile page, and zooms its flame graph.

function sortBy(header) {
  const body = header.closest("table").tBodies[0];
  const isNumeric = header.classList.contains("number");
  const previous = header.getAttribute("aria-sort");
  const descending = previous ? previous === "ascending" : isNumeric;
  for (const other of header.parentNode.children) other.removeAttribute("aria-sort");
  header.setAttribute("aria-sort", descending ? "descending" : "ascending");
  const cell = (row) => row.cells[header.cellIndex];
  const compare = isNumeric
    ? (a, b) => cell(a).dataset.key - cell(b).dataset.key
    : (a, b) => cell(a).textContent.localeCompare(cell(b).textContent, undefined, { numeric: true });
  body.append(...[...body.rows].sort((a, b) => (descending ? compare(b, a) : compare(a, b))));
}

for (const header of document.querySelectorAll("th")) header.addEventListener("click", () => sortBy(header));

const CHARACTER_WIDTH = 7.3;
const graphWidth = Number(document.querySelector("#frames").getAttribute("width"));
const boxes = [...document.querySelectorAll("#frames > g")].map((group) => {
  const rectangle = group.querySelector("rect");
  const [start, weight, y] = ["fg:x", "fg:w", "y"].map((name) => Number(rectangle.getAttribute(name)));
  const name = [...group.querySelector("title").textContent.replace(/ \([^(]*\)$/, "")];
  return { group, rectangle, start, end: start + weight, y, name };
});

function zoom(focus) {
  const scale = graphWidth / (focus.end - focus.start);
  for (const { group, rectangle, start, end, name } of boxes) {
    const left = Math.max(start, focus.start);
    const width = (Math.min(end, focus.end) - left) * scale;
    group.style.display = width > 0 ? "" : "none";
    if (width <= 0) continue;
    const x = (left - focus.start) * scale;
    rectangle.setAttribute("x", x);
    rectangle.setAttribute("width", width);
    const room = Math.floor((width - 4) / CHARACTER_WIDTH);
    const label = group.querySelector("text");
    label.setAttribute("x", x + 3);
    label.textContent = name.length <= room ? name.join("") : room < 3 ? "" : name.slice(0, room - 1).join("") + "…";
  }
}

for (const box of boxes) box.group.addEventListener("click", () => zoom(box));
zoom(boxes.reduce((lowest, box) => (box.y > lowest.y ? box : lowest)));
