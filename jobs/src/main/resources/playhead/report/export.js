// Takes things out of the page: a chart as an image, a table as CSV, and settings to the clipboard.

function download(title, extension, blob) {
  const name = title.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-").replace(/^-|-$/g, "").slice(0, 80);
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(blob), download: `${name}.${extension}` });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

const CSV_UNITS = { bytes: "bytes", bandwidth: "bytes per second", seconds: "seconds", position: "seconds", ratio: "share", percent: "%" };

function csvField(cell) {
  if (typeof cell === "string") {
    // A spreadsheet would run a text that starts like a formula.
    return `"${(/^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell).replaceAll('"', '""')}"`;
  }
  const [, value, unit] = cell;
  if (value === null) return "";
  if (unit === "time") return page.hasDates ? new Date(value).toISOString() : String(value / 1000);
  return (unit === "hours" ? value / 3600 : value).toLocaleString("en", { useGrouping: false, maximumSignificantDigits: 17 });
}

// A cell is a text, or a figure: its text, value and unit. The heading names a column's unit.
// Where that differs from row to row, a further column does.
function csv(header, rows) {
  const unitOf = (cell) => (typeof cell === "string" ? [] : [CSV_UNITS[cell[2]] ?? ""]);
  const units = header.map((_, column) => [...new Set(rows.flatMap((row) => unitOf(row[column])))]);
  const mixed = units.findIndex((found) => found.length > 1);
  const names = header.map((name, column) => (units[column].length === 1 && units[column][0] ? `${name} (${units[column]})` : name));
  const lines = mixed < 0 ? [names, ...rows] : [[...names, "unit"], ...rows.map((row) => [...row, unitOf(row[mixed]).join("")])];
  // The mark at the start tells Excel that this is UTF-8.
  return `\ufeff${lines.map((line) => `${line.map(csvField).join(",")}\r\n`).join("")}`;
}

// `content` gives the header and the rows as they are when the button is pressed.
function offerCsv(cardNode, content) {
  tool(cardNode, "CSV", "Save as CSV", () =>
    download(cardNode.querySelector("h3").textContent, "csv", new Blob([csv(...content())], { type: "text/csv" })),
  );
}

// Paints the card's words, its chart and its legend, from the top down. Returns the height that they took.
function paintCard(pen, cardNode, picture, width, keys) {
  const margin = 16;
  let top = margin;
  const write = (text, font, colour) => {
    Object.assign(pen, { font: `${font} system-ui, sans-serif`, fillStyle: colour, textBaseline: "top" });
    const lines = [""];
    for (const word of text.split(" ")) {
      if (lines.at(-1) && pen.measureText(lines.at(-1) + word).width > width) lines.push("");
      lines[lines.length - 1] += `${word} `;
    }
    lines.forEach((line) => pen.fillText(line.trim(), margin, (top += 20) - 20, width));
  };
  write(cardNode.querySelector("h3").textContent, "bold 16px", "#1c2430");
  cardNode.querySelectorAll(".note").forEach((note) => write(note.textContent, "13px", "#566173"));
  const height = (picture.height * width) / picture.width;
  pen.drawImage(picture, margin, top, width, height);
  top += height + 8;
  Object.assign(pen, { font: "13px system-ui, sans-serif", textBaseline: "middle" });
  let left = 0;
  for (const { name, colour, marker, dash, thickness } of keys) {
    const needed = 48 + pen.measureText(name).width;
    if (left && left + needed > width) [left, top] = [0, top + 20];
    pen.save();
    pen.translate(margin + left + 15, top + 8);
    Object.assign(pen, { strokeStyle: colour, fillStyle: colour, lineWidth: thickness });
    pen.setLineDash(dash);
    pen.stroke(new Path2D(KEY_LINE));
    if (marker) pen.fill(new Path2D(marker));
    pen.fillStyle = "#1c2430";
    pen.fillText(name, 20, 0, width - 36);
    pen.restore();
    left += needed;
  }
  top += keys.length ? 28 : 0;
  write(document.getElementById("subtitle").textContent, "11px", "#566173");
  return top + margin / 2;
}

// `keys` gives the legend's entries that are switched on.
function offerImage(cardNode, chart, keys) {
  tool(cardNode, "PNG", "Save as an image", () => {
    const [width, sharpness] = [760, 2];
    chart.resize({ width });
    const picture = chart.renderToCanvas({ pixelRatio: sharpness, backgroundColor: "#fff" });
    chart.resize({ width: "auto" });
    const canvas = document.createElement("canvas");
    const pen = canvas.getContext("2d");
    // The first painting only finds the height.
    const height = paintCard(pen, cardNode, picture, width, keys());
    Object.assign(canvas, { width: sharpness * (width + 32), height: sharpness * height });
    pen.fillStyle = "#fff";
    pen.fillRect(0, 0, canvas.width, canvas.height);
    pen.scale(sharpness, sharpness);
    paintCard(pen, cardNode, picture, width, keys());
    canvas.toBlob((blob) => download(cardNode.querySelector("h3").textContent, "png", blob));
  });
}

function offerCopy(cardNode, textNode) {
  const button = tool(cardNode, "Copy", "Copy", async () => {
    let copied = true;
    try {
      await navigator.clipboard.writeText(textNode.textContent);
    } catch {
      // A page that is served without TLS has no clipboard.
      getSelection().selectAllChildren(textNode);
      copied = document.execCommand("copy");
    }
    button.textContent = copied ? "Copied" : "Press Ctrl+C";
    setTimeout(() => (button.textContent = "Copy"), 3000);
  });
}
