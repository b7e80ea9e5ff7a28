// Plain tables, bars of shares, and choices between blocks.

// `block.videos` names the video that each row's first cell leads to.
painters.Grid = (parent, block) => {
  const long = !block.rows.length || block.header.length > 6 || block.rows.some((row) => row.join("").length > 90);
  const node = card(parent, block, long ? "wide" : "");
  if (!block.rows.length) return;
  const table = add(add(node, "div", "scroll"), "table");
  const isNumber = (cell) => /^(–|[-+<]?[\d.,:–]+ ?[%\w/×]{0,6})$/.test(cell);
  const classes = block.header.map((_, column) =>
    block.rows.every((row) => isNumber(row[column])) ? "number" : block.rows.some((row) => row[column].length > 24) ? "prose" : "word",
  );
  const head = add(add(table, "thead"), "tr");
  block.header.forEach((name, column) => add(head, "th", classes[column], name));
  const body = add(table, "tbody");
  block.rows.forEach((row, index) => {
    const line = add(body, "tr");
    row.forEach((cell, column) => {
      const video = column === 0 ? block.videos[index] : undefined;
      if (videos.has(video)) add(add(line, "td", classes[column]), "button", "link", cell).onclick = () => videos.get(video)();
      else add(line, "td", classes[column], cell);
    });
  });
};

painters.Code = (parent, block) => add(card(parent, block, "wide"), "pre", "scroll", block.text);

painters.Shares = (parent, block) => {
  const node = card(parent, block, "");
  const colour = (index) => COLOURS[index % COLOURS.length];
  block.bars.forEach(({ name, shares }) => {
    add(node, "p", "bar-name", name);
    const bar = add(node, "div", "bar");
    shares.forEach((share, index) => {
      const part = add(bar, "span", "", share >= 0.08 ? `${Math.round(100 * share)}%` : "");
      part.title = `${block.parts[index]}: ${FORMATS.ratio(share)}`;
      Object.assign(part.style, { flex: `${share} 0 0`, background: colour(index) });
    });
  });
  const key = add(node, "div", "legend key");
  block.parts.forEach((part, index) => {
    const entry = add(key, "span");
    add(entry, "i").style.background = colour(index);
    add(entry, "span", "", part);
  });
};

painters.Choice = (parent, block) => {
  const single = block.options.every((option) => option.blocks.length === 1);
  const node = add(parent, "div", single ? "choice" : "choice wide");
  const controls = add(node, "div", "controls");
  const content = add(node, "div", "blocks");
  const show = (index) => {
    clear(content);
    drawAll(content, block.options[index].blocks);
  };
  chooser(controls, block.label, block.options.map((option) => option.name), show);
  show(0);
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
