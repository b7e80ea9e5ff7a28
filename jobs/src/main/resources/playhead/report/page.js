// Lays out the page: the answers, then the sections.

// Further findings wait behind a fold, so that the answers fit on the first screen.
const LEADING_FINDINGS = Math.max(3, ...page.answers.map(({ essential }) => essential));

function drawAnswer(parent, { title, tiles, findings }) {
  const node = add(parent, "div", "card answer");
  add(node, "h2", "", title);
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

function drawZones(parent, redraw) {
  const zones = [...new Set([clock.zone, "UTC", Intl.DateTimeFormat().resolvedOptions().timeZone, ...(Intl.supportedValuesOf?.("timeZone") ?? [])])];
  chooser(add(parent, "div", "controls"), "Time zone", zones, (index) => {
    clock.choose(zones[index]);
    redraw();
  });
}

try {
  clock.choose(page.zone);
} catch {
  // The browser knows fewer zones than Java. The axes name the one in use.
  clock.choose("UTC");
}
const main = document.getElementById("main");
document.getElementById("subtitle").textContent = page.subtitle;
const answers = add(main, "div", "answers");
page.answers.forEach((answer) => drawAnswer(answers, answer));
const timed = [];
page.sections.forEach((section, index) => {
  const node = add(main, "section");
  add(node, "h2", "", section.title).id = `section-${index}`;
  add(document.getElementById("nav"), "a", "", section.title).href = `#section-${index}`;
  const showsTime = JSON.stringify(section).includes('"unit":"time"');
  if (showsTime && !timed.length) drawZones(node, () => timed.forEach((redraw) => redraw()));
  const blocks = add(node, "div", "blocks");
  const draw = () => {
    clear(blocks);
    drawAll(blocks, section.blocks);
  };
  if (showsTime) timed.push(draw);
  draw();
});
const footer = document.getElementById("footer");
page.omissions.forEach((omission) => add(footer, "p", "", omission));
add(footer, "p", "", "Point at a chart for its values, and click a legend entry to switch its series on or off. Charts by Apache ECharts.");
