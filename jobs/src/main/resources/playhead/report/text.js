// What all parts of the page share. Text only ever reaches the page through textContent or a canvas.
"use strict";

const page = JSON.parse(document.getElementById("data").textContent);

// How to draw each type of block. The scripts that follow add theirs.
const painters = {};

// Adding 0 turns -0 into 0.
const brief = (value, digits = 3) => (value + 0).toLocaleString("en", { maximumSignificantDigits: digits });
const pad = (value) => String(Math.floor(value)).padStart(2, "0");

function scaled(value, step, units) {
  const power = Math.max(0, Math.min(units.length - 1, Math.floor(Math.log(value) / Math.log(step) + 1e-9)));
  return `${brief(value / step ** power)} ${units[power]}`;
}

const FORMATS = {
  number: (value) => (value >= 1000 ? Math.round(value).toLocaleString("en") : brief(value)),
  ratio: (value, digits) => `${brief(100 * value, digits)}%`,
  percent: (value) => `${value}%`,
  seconds: (value) => `${brief(value)} s`,
  hours: (seconds) => (seconds / 3600).toLocaleString("en", { minimumFractionDigits: 1, maximumFractionDigits: 1 }),
  bytes: (value) => scaled(value, 1024, ["B", "KiB", "MiB", "GiB", "TiB", "PiB"]),
  bandwidth: (value) => scaled(8 * value, 1000, ["bit/s", "kbit/s", "Mbit/s", "Gbit/s", "Tbit/s"]),
  position: (value) =>
    value < 3600
      ? `${Math.floor(value / 60)}:${pad(value % 60)}`
      : `${Math.floor(value / 3600)}:${pad((value / 60) % 60)}:${pad(value % 60)}`,
  // Of a log that counts seconds.
  elapsed: (value) =>
    value < 86400 ? FORMATS.position(value) : `${Math.floor(value / 86400)} d ${value % 86400 ? FORMATS.position(value % 86400) : ""}`.trim(),
  // Of a time that `clock.local` has moved.
  time: (value) => `${new Date(value).toISOString().slice(0, value % 60000 >= 1000 ? 19 : 16).replace("T", " ")} ${clock.zone}`,
};

function add(parent, tag, className, text) {
  const node = parent.appendChild(document.createElement(tag));
  if (className) node.className = className;
  if (text !== undefined) node.textContent = text;
  if (text && clock.namesTime(text)) clock.follow(node, () => (node.textContent = clock.rewrite(text)));
  return node;
}

function card(parent, block, className) {
  const node = add(parent, "div", `card ${className}`);
  add(add(node, "div", "heading"), "h3", "", block.title);
  if (block.note) add(node, "p", "note", block.note);
  return node;
}

// A button in the card's heading.
function tool(cardNode, label, description, onclick) {
  const button = Object.assign(add(cardNode.querySelector(".heading"), "button", "tool", label), { onclick });
  button.setAttribute("aria-label", `${description}: ${cardNode.querySelector("h3").textContent}`);
  button.title = description;
  return button;
}

// A labelled list whose values are the names' indexes.
function chooser(parent, label, names, onchange) {
  const select = add(add(parent, "label", "", `${label} `), "select");
  select.setAttribute("aria-label", label);
  names.forEach((name, index) => (add(select, "option", "", name).value = index));
  select.onchange = () => onchange(Number(select.value));
  return select;
}

// What the reader has chosen in the node's section, by name. It outlasts the blocks, which a choice draws anew.
const choices = (node) => (node.closest("section").choices ??= new Map());

function clear(node) {
  node.querySelectorAll(".plot").forEach((old) => echarts.dispose(old));
  node.replaceChildren();
}

function drawAll(parent, blocks) {
  blocks.forEach((block) => painters[block.type](parent, block));
}
