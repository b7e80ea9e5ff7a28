// What every chart has: colours, a legend, values by pointer and by keyboard, an image, and a size for paper.

// Okabe and Ito's colours come first. Series also differ in marker and dash, so none depends on colour alone.
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#882255", "#999933", "#5d3fd3", "#8c510a", "#6b6b6b"];
const TEXT = { color: "#566173", fontSize: 12 };
const KEY_LINE = "M-15,0H15";
// What a card on A4 or Letter paper leaves.
const PRINTED = { width: 680, height: 290 };

// Past the list, the golden angle keeps finding a new hue.
const colourAt = (index) => COLOURS[index] ?? `hsl(${Math.round(index * 137.5) % 360}, 65%, ${index % 2 ? 32 : 48}%)`;

let printing = false;

function resizeForPaper(on) {
  printing = on;
  document.querySelectorAll(".plot").forEach((node) => {
    const chart = echarts.getInstanceByDom(node);
    chart.resize(on ? PRINTED : { width: "auto", height: "auto" });
    // The browser prints before the next frame would be drawn.
    chart.getZr().refreshImmediately();
  });
}

// `keys` gives the legend for the image.
function plot(cardNode, option, keys = () => []) {
  const node = add(add(cardNode, "div", "frame"), "div", "plot");
  const chart = echarts.init(node, null, { devicePixelRatio: Math.max(2, devicePixelRatio) });
  chart.setOption({ animation: false, useUTC: true, ...option });
  new ResizeObserver(() => printing || chart.isDisposed() || chart.resize()).observe(node);
  offerImage(cardNode, chart, keys);
  return chart;
}

// Shows the values at a place of the chart. The three functions say what a place is:
// `under` finds that under a pixel, `after` the one that a key leads to, and `read` gives its pixel and its lines of text.
function readout(chart, { under, after, read }) {
  const frame = chart.getDom().parentNode;
  const cursor = add(frame, "div", "cursor");
  const box = add(frame, "div", "readout");
  box.setAttribute("aria-live", "polite");
  frame.tabIndex = 0;
  frame.setAttribute("role", "application");
  frame.setAttribute("aria-label", `${frame.parentNode.querySelector("h3").textContent}. The arrow keys read its values.`);
  let place;
  const show = (wanted) => {
    place = wanted;
    box.replaceChildren();
    frame.classList.toggle("reading", place !== undefined);
    if (place === undefined) return;
    const { pixel, heading, lines } = read(place);
    add(box, "b", "", heading);
    lines.forEach(({ text, colour }) => (add(box, "div", "", text).style.borderColor = colour ?? "transparent"));
    const [x, y] = pixel;
    Object.assign(cursor.style, { left: `${x}px`, top: y === undefined ? "" : `${y}px` });
    cursor.classList.toggle("point", y !== undefined);
    const left = x > frame.clientWidth / 2 ? x - 12 - box.offsetWidth : x + 12;
    box.style.left = `${Math.max(0, Math.min(left, frame.clientWidth - box.offsetWidth))}px`;
  };
  frame.onpointermove = frame.onpointerdown = (event) => {
    const corner = frame.getBoundingClientRect();
    show(under([event.clientX - corner.left, event.clientY - corner.top]));
  };
  // A finger leaves as soon as it has pointed.
  frame.onpointerleave = (event) => event.pointerType === "touch" || show(undefined);
  frame.onblur = () => show(undefined);
  frame.onfocus = () => show(place ?? after(undefined, "Home"));
  frame.onkeydown = (event) => {
    const next = after(place, event.key);
    if (event.key === "Escape") show(undefined);
    if (next === undefined) return;
    event.preventDefault();
    show(next);
  };
}

// The index that a key leads to in a list, or undefined for a key that means nothing there.
function stepThrough(length, index, key) {
  const moves = { ArrowLeft: -1, ArrowRight: 1, PageUp: -10, PageDown: 10, Home: -length, End: length };
  return key in moves && length ? Math.max(0, Math.min(length - 1, index + moves[key])) : undefined;
}

function drawKey(parent, { name, colour, marker, dash, thickness }) {
  const shape = (into, tag, attributes) => {
    const element = into.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
    Object.entries(attributes).forEach(([attribute, value]) => element.setAttribute(attribute, value));
    return element;
  };
  const svg = shape(parent, "svg", { width: 30, height: 12, viewBox: "-15 -6 30 12" });
  shape(svg, "path", { d: KEY_LINE, stroke: colour, "stroke-width": thickness, "stroke-dasharray": dash.join(" ") });
  if (marker) shape(svg, "path", { d: marker, fill: colour });
  add(parent, "span", "", name);
}

// Series that are `spare` wait behind a fold, if they are many.
function legend(parent, chart, keys, shown, spare, onchange) {
  const node = add(parent, "div", "legend");
  const off = spare.filter(Boolean).length;
  const fold = off > 3 ? add(parent, "details") : null;
  if (fold) add(fold, "summary", "", `${off} more to switch on`);
  const folded = fold ? add(fold, "div", "legend") : node;
  keys.forEach((key, index) => {
    const button = add(spare[index] ? folded : node, "button");
    drawKey(button, key);
    button.setAttribute("aria-pressed", String(shown[index]));
    button.onclick = () => {
      const on = button.getAttribute("aria-pressed") === "false";
      button.setAttribute("aria-pressed", String(on));
      onchange(index, on);
    };
    button.onmouseenter = button.onfocus = () => chart.dispatchAction({ type: "highlight", seriesIndex: index });
    button.onmouseleave = button.onblur = () => chart.dispatchAction({ type: "downplay", seriesIndex: index });
  });
}
