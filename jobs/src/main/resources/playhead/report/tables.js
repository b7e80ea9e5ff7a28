// Plain tables, texts, and choices between blocks.

// A table with more than twice as many rows shows this many at first.
const LEADING_ROWS = 15;

painters.Remark = (parent, block) => card(parent, block, "wide");

// A cell is a text, or a figure: its text, value and unit. `block.videos` names the video that each row's first cell leads to.
painters.Grid = (parent, block) => {
  const textOf = (cell) => (typeof cell === "string" ? cell : cell[0]);
  const long = block.header.length > 6 || block.rows.some((row) => row.map(textOf).join("").length > 90);
  const node = card(parent, block, long ? "wide" : "");
  offerCsv(node, () => [block.header, block.rows]);
  const table = scrollingTable(node, block.header.length > 11 ? "dense" : "");
  const classes = block.header.map((_, column) => {
    const cells = block.rows.map((row) => row[column]);
    if (cells.every((cell) => typeof cell !== "string" && cell[2] !== "time")) return "number";
    return cells.some((cell) => textOf(cell).length > 24) ? "prose" : "word";
  });
  const head = add(add(table, "thead"), "tr");
  block.header.forEach((name, column) => add(head, "th", classes[column], name));
  const body = add(table, "tbody");
  const drawRows = (from, to) =>
    block.rows.slice(from, to).forEach((row, index) => {
      const line = add(body, "tr");
      row.map(textOf).forEach((text, column) => {
        const video = column === 0 ? block.videos[from + index] : undefined;
        if (videos.has(video)) add(add(line, "td", classes[column]), "button", "link", text).onclick = () => videos.get(video)();
        else add(line, "td", classes[column], text);
      });
    });
  const leading = block.rows.length > 2 * LEADING_ROWS ? LEADING_ROWS : block.rows.length;
  drawRows(0, leading);
  if (leading === block.rows.length) return;
  const pager = add(node, "div", "controls pager");
  add(pager, "span", "", `1 to ${leading} of ${FORMATS.number(block.rows.length)}`);
  add(pager, "button", "", "Show all").onclick = () => {
    drawRows(leading);
    pager.remove();
  };
};

const scrollingTable = (parent, className) => add(add(parent, "div", "scroll"), "table", className);

painters.Code = (parent, block) => {
  const node = card(parent, block, "wide settings");
  offerCopy(node, add(node, "pre", "scroll", block.text));
};

painters.Choice = (parent, block) => {
  const single = block.options.every((option) => option.blocks.length === 1 && option.blocks[0].type !== "Code");
  const node = add(parent, "div", single ? "choice" : "choice wide");
  const controls = add(node, "div", "controls");
  const content = add(node, "div", "blocks");
  const names = block.options.map((option) => option.name);
  const show = (index) => {
    clear(content);
    drawAll(content, block.options[index].blocks);
  };
  const select = chooser(controls, block.label, names, (index) => {
    choices(node).set(`choice ${block.label}`, names[index]);
    show(index);
  });
  select.value = Math.max(0, names.indexOf(choices(node).get(`choice ${block.label}`)));
  show(Number(select.value));
};

painters.Ranking = (parent, block) => {
  const list = add(card(parent, block, "wide"), "ol", "ranking");
  block.items.forEach((item) => {
    const entry = add(list, "li");
    add(entry, "b", "", item.name);
    const facts = add(entry, "dl");
    [["Gain", item.gain], ["Price", item.price], ["Settings", item.settings]].forEach(([label, text]) => {
      add(facts, "dt", "", label);
      add(facts, "dd", "", text);
    });
    if (!item.details.length) return;
    const fold = add(entry, "details");
    add(fold, "summary", "", "Show the configuration");
    drawAll(fold, item.details);
  });
};
