// Lays out the page: the summary, the findings, then the sections.

// Further findings wait behind a fold, so that the cards stay short.
const LEADING_FINDINGS = Math.max(3, ...page.answers.map(({ essential }) => essential));

function drawAnswer(parent, { title, tiles, findings }) {
  const node = add(parent, "div", "card answer");
  add(node, "h3", "", title);
  const row = add(node, "div", "tiles");
  tiles.forEach(([value, label]) => {
    const tile = add(row, "div", "tile");
    add(tile, "b", "", value);
    add(tile, "span", "", label);
  });
  const list = (into, items) => {
    const bullets = add(into, "ul", "findings");
    items.forEach((finding) => add(bullets, "li", "", finding));
  };
  const leading = page.answers.length > 1 ? LEADING_FINDINGS : findings.length;
  list(node, findings.slice(0, leading));
  if (findings.length > leading) {
    const fold = add(node, "details");
    add(fold, "summary", "", `${findings.length - leading} more`);
    list(fold, findings.slice(leading));
  }
}

const anchorOf = (title) => title.toLowerCase().replaceAll(" ", "-");

function drawLink(parent, { text, section, toSettings }) {
  const target = document.getElementById(anchorOf(section));
  if (!target) return;
  parent.append(" ");
  const link = Object.assign(add(parent, "a", "", `${text}\u00a0›`), { href: `#${target.id}` });
  if (!toSettings) return;
  link.onclick = (event) => {
    event.preventDefault();
    const settings = target.querySelector(".settings");
    (settings.closest(".choice") ?? settings).scrollIntoView();
    settings.querySelector("button").focus({ preventScroll: true });
  };
}

function drawSummary(parent, { figures, sentences }) {
  const row = add(parent, "div", "figures");
  figures.forEach(({ value, label }) => {
    const figure = add(row, "div", "figure");
    add(figure, "b", "", value);
    add(figure, "span", "", label);
  });
  sentences.forEach(({ topic, text, caution, link }) => {
    const line = add(parent, "p", caution ? "sentence caution" : "sentence");
    add(line, "b", "", topic);
    const words = add(line, "span");
    add(words, "span", "", text);
    drawLink(words, link);
  });
}

function addSection(title) {
  const node = Object.assign(add(document.getElementById("main"), "section"), { id: anchorOf(title) });
  add(document.getElementById("links"), "a", "", title).href = `#${node.id}`;
  return node;
}

// The browser knows fewer zones than Java. The page names the one in use.
if (!tryZone(page.zone)) clock.choose("UTC");
add(document.getElementById("subtitle"), "span", "", page.subtitle);
const summary = page.summary.sentences.length ? addSection("Summary") : null;
const findings = addSection("Findings");
add(findings, "h2", "", "Findings");
const answers = add(findings, "div", "answers");
page.answers.forEach((answer) => drawAnswer(answers, answer));
page.sections.forEach((section) => {
  const node = addSection(section.title);
  add(node, "h2", "", section.title);
  drawAll(add(node, "div", "blocks"), section.blocks);
});
// It comes last, since it links to the others.
if (summary) drawSummary(add(summary, "div", "card"), page.summary);
if (page.hasDates) drawZonePicker(document.getElementById("nav"));

const footer = document.getElementById("footer");
page.omissions.forEach((omission) => add(footer, "p", "", omission));
add(footer, "p", "hint", "Point at a chart for its values, or tab to it and use the arrow keys. A legend entry switches its series on or off.");
add(footer, "p", "", "Charts by Apache ECharts.");

// Paper cannot be unfolded.
let closedFolds = [];
addEventListener("beforeprint", () => {
  closedFolds = [...closedFolds, ...document.querySelectorAll("details:not([open])")];
  closedFolds.forEach((fold) => (fold.open = true));
  resizeForPaper(true);
});
addEventListener("afterprint", () => {
  closedFolds.splice(0).forEach((fold) => (fold.open = false));
  resizeForPaper(false);
});
