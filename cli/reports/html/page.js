// Filters the files and shows them a page at a time. Without it, the page lists them all.
"use strict";

const PAGE = 200;
const list = document.getElementById("files");
const tiles = [...document.querySelectorAll(".tiles button")];
const RANKS = { failed: 0, unreadable: 0, damaged: 0, unknown: 0, salvaged: 1, repaired: 2 };

// The files that need attention come first; the sort keeps the paths' order among equals.
const files = [...list.children]
  .map((element) => ({
    element,
    status: element.dataset.status,
    rank: RANKS[element.dataset.status] ?? (element.dataset.codes ? 3 : 4),
    text: `${element.querySelector(".path").textContent} ${element.dataset.codes}`.toLowerCase(),
  }))
  .sort((a, b) => a.rank - b.rank);

function make(tag, properties) {
  return Object.assign(document.createElement(tag), properties);
}

const search = make("input", {
  type: "search",
  placeholder: "Filter by path or code (press /)",
  ariaLabel: "Filter by path or code",
});
const shown = make("span", { id: "shown", role: "status" });
const more = make("button", { id: "more", textContent: `Show ${PAGE} more` });
const bar = make("div", { className: "search", hidden: files.length < 2 });
let chosenStatus = "";
let matches = [];

function showUpTo(count) {
  list.append(...matches.slice(list.childElementCount, count).map((file) => file.element));
  shown.textContent = `Showing ${list.childElementCount} of ${matches.length}`;
  more.hidden = list.childElementCount === matches.length;
}

function filter(status, text) {
  const wanted = text.trim().toLowerCase();

  chosenStatus = status;
  search.value = text;
  for (const tile of tiles) tile.ariaPressed = String(tile.dataset.status === status);
  matches = files.filter((file) => (!status || file.status === status) && file.text.includes(wanted));
  list.replaceChildren();
  showUpTo(PAGE);
}

// A link's target may be in a file that is closed, filtered out, or on a later page.
function reveal() {
  const id = location.hash.slice(1);
  const file = files.find(({ element }) => element.id === id.split("-")[0]);

  if (file && !file.element.isConnected) {
    filter("", "");
    list.replaceChildren(file.element);
    matches = [file, ...matches.filter((other) => other !== file)];
    showUpTo(PAGE);
  }

  const target = document.getElementById(id);

  for (let parent = target; parent; parent = parent.parentElement) {
    if (parent.localName === "details") parent.open = true;
  }
  target?.scrollIntoView({ block: "nearest" });
}

search.addEventListener("input", () => filter(chosenStatus, search.value));
more.addEventListener("click", () => {
  const first = matches[list.childElementCount].element.firstElementChild;

  showUpTo(list.childElementCount + PAGE);
  if (first.localName !== "summary") first.tabIndex = -1;
  first.focus();
});
for (const tile of tiles) {
  tile.addEventListener("click", () =>
    filter(tile.dataset.status === chosenStatus ? "" : tile.dataset.status, search.value),
  );
}
for (const button of document.querySelectorAll("button[data-code]")) {
  button.addEventListener("click", () => {
    filter("", button.dataset.code);
    search.focus();
  });
}
document.addEventListener("keydown", (event) => {
  if (event.key === "/" && event.target !== search && !bar.hidden) {
    event.preventDefault();
    search.focus();
  }
});
window.addEventListener("hashchange", reveal);

// The keyboard follows the document's order, not the style sheet's.
document.querySelector(".many h1")?.after(document.getElementById("summary"));
bar.append(search, shown);
list.before(bar);
list.after(more);
filter("", "");
document.body.classList.remove("loading");
reveal();
