// Sorts the tables of a profile page, and draws its explorer: the flame graph, the list under it, and the search.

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

const [TIME, STEPS, AGDA] = [0, 1, 2];
const ROW = 20;
const DEPTH = 9;
const CHARACTER_WIDTH = 7.3;
// Narrower frames are drawn as one with their small siblings.
const LEAST_WIDTH = 5;
const MOST_ROWS = 500;

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const nodes = data.nodes.map(([parent, kind, label, amounts], id) => ({ id, parent, kind, label, amounts, children: [] }));
for (const node of nodes) {
  node.parent = node.id ? nodes[node.parent] : null;
  node.parent?.children.push(node);
}
let focus = nodes[0];
byId("weight").value = data.weight;

const weigh = (node) => node.amounts[byId("weight").value];
const heaviestFirst = (list) => [...list].sort((a, b) => weigh(b) - weigh(a));
const ancestry = (node) => (node ? [...ancestry(node.parent), node] : []);
const bare = (node) => node.label.replace(/ \((module|line \d+)\)$/, "");
const fullName = (node) => (node.kind === "definition" ? `${bare(node.parent)}.${bare(node)}` : bare(node));

function duration(seconds) {
  if (seconds >= 1) return `${seconds.toFixed(2)} s`;
  return seconds >= 1e-3 ? `${(seconds * 1e3).toFixed(1)} ms` : `${(seconds * 1e6).toFixed(0)} µs`;
}

const time = (node) => duration(node.amounts[TIME] / 1e9);
const estimate = (node) => (node.amounts[AGDA] ? duration(node.amounts[AGDA] / 1e6) : "-");
const share = (node) => `${((100 * weigh(node)) / (weigh(nodes[0]) || 1)).toFixed(1)}%`;
const figures = (node) => `${time(node)}, ${share(node)} of the run; Agda, estimated: ${estimate(node)}`;

function element(name, properties, ...children) {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children);
  return made;
}

function link(node, text) {
  const onclick = (event) => {
    event.preventDefault();
    go(node);
  };
  return element("a", { href: `#at-${node.id}`, onclick }, text);
}

function makeFrame(node) {
  const [group, ...parts] = ["g", "title", "rect", "text"].map((name) =>
    document.createElementNS(byId("frames").namespaceURI, name),
  );
  group.append(...parts);
  group.setAttribute("class", node.kind);
  group.addEventListener("click", () => go(node.kind === "folded" ? node.parent : node));
  return group;
}

// Draws a node and what is below it, and returns the number of rows in use.
function draw(node, x, width, depth) {
  node.frame ??= makeFrame(node);
  const [title, rectangle, text] = node.frame.children;
  title.textContent = `${node.label}\n${figures(node)}`;
  for (const [name, value] of Object.entries({ x, width, y: depth * ROW, height: ROW - 1 })) {
    rectangle.setAttribute(name, value);
  }
  // Under a folder, its own name goes without saying.
  const prefix = depth > 0 && node.parent.kind === "folder" ? node.parent.label.slice(0, -1) : "";
  const name = [...(node.parent?.id && node.label.startsWith(prefix) ? node.label.slice(prefix.length) : node.label)];
  const room = Math.floor((width - 4) / CHARACTER_WIDTH);
  text.textContent = name.length <= room ? name.join("") : room < 3 ? "" : `${name.slice(0, room - 1).join("")}…`;
  text.setAttribute("x", x + 3);
  text.setAttribute("y", depth * ROW + 14);
  byId("frames").append(node.frame);
  if (depth === DEPTH || !weigh(node)) return depth + 1;

  const scale = width / weigh(node);
  const children = heaviestFirst(node.children).filter(weigh);
  const isWide = (child) => child.kind !== "folded" && weigh(child) * scale >= LEAST_WIDTH;
  const [wide, small] = [children.filter(isWide), children.filter((child) => !isWide(child))];
  const amounts = [TIME, STEPS, AGDA].map((at) => small.reduce((sum, child) => sum + child.amounts[at], 0));
  const rest = { kind: "folded", label: "(smaller)", amounts, parent: node, children: [] };
  let rows = depth + 1;
  for (const child of weigh(rest) * scale >= 1 ? [...wide, rest] : wide) {
    rows = Math.max(rows, draw(child, x, weigh(child) * scale, depth + 1));
    x += weigh(child) * scale;
  }
  return rows;
}

function showList(list, name, caption) {
  const number = (text, key) => {
    const cell = element("td", { className: "number" }, text);
    cell.dataset.key = key;
    return cell;
  };
  const row = (node) =>
    element(
      "tr",
      {},
      number(time(node), node.amounts[TIME]),
      number(share(node), weigh(node)),
      number(estimate(node), node.amounts[AGDA]),
      element("td", {}, node.kind === "folded" ? node.label : link(node, name(node))),
    );
  byId("list").tBodies[0].replaceChildren(...heaviestFirst(list).slice(0, MOST_ROWS).map(row));
  for (const header of byId("list").querySelectorAll("th")) header.removeAttribute("aria-sort");
  byId("list").parentNode.hidden = list.length === 0;
  byId("caption").textContent = caption + (list.length > MOST_ROWS ? ` The ${MOST_ROWS} costliest are listed.` : "");
}

function showSource() {
  const [module, definition] = ["module", "definition"].map((kind) => ancestry(focus).find((node) => node.kind === kind));
  const [first, lines] = data.sources[definition?.id] ?? [];
  const line = definition ? `:${definition.label.match(/(\d+)\)$/)[1]}` : "";
  const remark = definition && !lines ? " (the page holds the source of the costlier definitions only)" : "";
  byId("place").textContent = module ? data.files[module.id] + line + remark : "";
  const numbered = (text, at) => [element("span", {}, String(first + at).padStart(5)), `  ${text}\n`];
  byId("excerpt").replaceChildren(...(lines ?? []).flatMap(numbered));
  byId("excerpt").hidden = !lines;
}

function search() {
  const words = byId("query").value.toLowerCase().split(/\s+/).filter(Boolean);
  if (words.length === 0) return showList(focus.children, (node) => node.label, `${figures(focus)}.`);
  const named = nodes.filter((node) => ["folder", "module", "definition"].includes(node.kind));
  const found = named.filter((node) => {
    node.searched ??= fullName(node).toLowerCase();
    return words.every((word) => node.searched.includes(word));
  });
  showList(found, fullName, `Found: ${found.length}.`);
}

function show() {
  byId("path").replaceChildren(...ancestry(focus).flatMap((node) => [" › ", link(node, node.label)]).slice(1));
  byId("frames").replaceChildren();
  byId("frames").setAttribute("height", ROW * draw(focus, 0, byId("flame").clientWidth, 0));
  showSource();
  search();
}

function go(node) {
  if (node !== focus) history.pushState(null, "", `#at-${node.id}`);
  byId("query").value = "";
  focus = node;
  show();
}

function followAddress() {
  focus = nodes[location.hash.match(/^#at-(\d+)$/)?.[1]] ?? (location.hash ? focus : nodes[0]);
  show();
}

byId("query").addEventListener("input", search);
byId("weight").addEventListener("change", show);
addEventListener("resize", show);
addEventListener("popstate", followAddress);
followAddress();
