// What all parts of the page share. Text only ever reaches the page through textContent or a canvas.
"use strict";

const page = JSON.parse(document.getElementById("data").textContent);

// How to draw each type of block. The scripts that follow add theirs.
const painters = {};

const brief = (value) => Number(value.toPrecision(3)).toLocaleString("en", { maximumFractionDigits: 6 });
const pad = (value) => String(Math.floor(value)).padStart(2, "0");

function scaled(value, step, units) {
  const power = Math.max(0, Math.min(units.length - 1, Math.floor(Math.log(value) / Math.log(step) + 1e-9)));
  return `${brief(value / step ** power)} ${units[power]}`;
}

const FORMATS = {
  number: (value) => (value >= 1000 ? Math.round(value).toLocaleString("en") : brief(value)),
  ratio: (value) => `${brief(100 * value)}%`,
  percent: (value) => `${value}%`,
  seconds: (value) => `${brief(value)} s`,
  hours: (seconds) => (seconds / 3600).toLocaleString("en", { minimumFractionDigits: 1, maximumFractionDigits: 1 }),
  bytes: (value) => scaled(value, 1024, ["B", "KiB", "MiB", "GiB", "TiB", "PiB"]),
  bandwidth: (value) => scaled(8 * value, 1000, ["bit/s", "kbit/s", "Mbit/s", "Gbit/s", "Tbit/s"]),
  position: (value) =>
    value < 3600
      ? `${Math.floor(value / 60)}:${pad(value % 60)}`
      : `${Math.floor(value / 3600)}:${pad((value / 60) % 60)}:${pad(value % 60)}`,
  time: (value) => new Date(value).toISOString().slice(0, 16).replace("T", " "),
};

// The chosen time zone. `local` moves a time so that reading it as UTC gives that zone's wall clock.
const clock = {
  choose(zone) {
    const fixed = /^([+-])(\d\d):(\d\d)$/.exec(zone);
    const format = fixed ? null : new Intl.DateTimeFormat("sv", { timeZone: zone, dateStyle: "short", timeStyle: "medium" });
    const offsets = new Map();
    const offset = (time) => {
      if (fixed) return Number(`${fixed[1]}60000`) * (60 * fixed[2] + Number(fixed[3]));
      if (!offsets.has(time)) offsets.set(time, Date.parse(`${format.format(time).replace(" ", "T")}Z`) - time || 0);
      return offsets.get(time);
    };
    const floor = (time, step) => Math.floor(time / step) * step;
    this.zone = zone;
    this.local = (time) => {
      const day = floor(time, 864e5);
      return time + (offset(day) === offset(day + 864e5) ? offset(day) : offset(floor(time, 9e5)));
    };
  },
};

function add(parent, tag, className, text) {
  const node = parent.appendChild(document.createElement(tag));
  if (className) node.className = className;
  if (text !== undefined) node.textContent = text;
  return node;
}

function card(parent, block, className) {
  const node = add(parent, "div", `card ${className}`);
  add(node, "h3", "", block.title);
  if (block.note) add(node, "p", "note", block.note);
  return node;
}

// A labelled list whose values are the names' indexes.
function chooser(parent, label, names, onchange) {
  const select = add(add(parent, "label", "", `${label} `), "select");
  select.setAttribute("aria-label", label);
  names.forEach((name, index) => (add(select, "option", "", name).value = index));
  select.onchange = () => onchange(Number(select.value));
  return select;
}

function clear(node) {
  node.querySelectorAll(".plot").forEach((old) => echarts.dispose(old));
  node.replaceChildren();
}

function drawAll(parent, blocks) {
  blocks.forEach((block) => painters[block.type](parent, block));
}
