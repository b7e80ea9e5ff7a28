// Charts whose axes are lists: heat maps, and bars of shares.

const category = (name, data, nameLocation, nameGap) =>
  ({ type: "category", name, data, nameLocation, nameGap, nameTextStyle: TEXT, axisLabel: TEXT });

// The cells are miss ratios, unless `block.unit` says otherwise.
painters.HeatMap = (parent, block) => {
  const format = (value) => FORMATS[block.unit ?? "ratio"](value, 4);
  const values = block.cells.map((cell) => cell[2]);
  const range = [Math.max(...values), block.unit ? 0 : Math.min(...values)];
  const cellAt = ([x, y]) => block.cells.find((cell) => cell[0] === x && cell[1] === y);
  const best = cellAt(block.best ?? []);
  const star = { show: true, formatter: "★", fontSize: 18, color: "#000", textBorderColor: "#fff", textBorderWidth: 2 };
  const chart = plot(card(parent, block, ""), {
    grid: { left: 16, right: 16, top: block.yLabel ? 36 : 12, bottom: 64, containLabel: true },
    xAxis: category(block.xLabel, block.columns, "middle", 28),
    yAxis: category(block.yLabel, block.rows, "end", 14),
    visualMap: {
      min: range[1],
      max: range[0],
      text: range.map(format),
      textStyle: TEXT,
      orient: "horizontal",
      itemWidth: 12,
      left: "center",
      bottom: 0,
      inRange: { color: ["#fde725", "#5ec962", "#21918c", "#3b528b", "#440154"] },
    },
    // Drawn at once, since an image or a print does not wait for later frames.
    series: [{ type: "heatmap", progressive: 0, data: block.cells.map((cell) => (cell === best ? { value: cell, label: star } : cell)) }],
  });
  readout(chart, {
    under: (pixel) => (chart.containPixel("grid", pixel) ? chart.convertFromPixel("grid", pixel) : undefined),
    after(place, key) {
      const [x, y] = place ?? block.cells[0] ?? [0, 0];
      const upright = { ArrowUp: "ArrowRight", ArrowDown: "ArrowLeft" }[key];
      const next = upright ? [x, stepThrough(block.rows.length, y, upright)] : [stepThrough(block.columns.length, x, key), y];
      return next.includes(undefined) ? undefined : next;
    },
    read: ([x, y]) => ({
      pixel: chart.convertToPixel("grid", [x, y]),
      heading: `${block.xLabel} ${block.columns[x]}, ${block.yLabel} ${block.rows[y]}`,
      lines: [{ text: cellAt([x, y]) ? format(cellAt([x, y])[2]) : "no value" }],
    }),
  });
};

// The mean load in each hour of each weekday, on the chosen zone's clock.
painters.Week = (parent, block) => {
  const days = ["Sun", "Sat", "Fri", "Thu", "Wed", "Tue", "Mon"];
  const option = ({ name, unit, amounts }) => {
    const sums = new Map();
    block.quarters.forEach((quarter, index) => {
      const time = new Date(clock.local(quarter * 9e5));
      const cell = 24 * ((7 - time.getUTCDay()) % 7) + time.getUTCHours();
      const [amount, seconds] = sums.get(cell) ?? [0, 0];
      sums.set(cell, [amount + amounts[index], seconds + block.covered[index]]);
    });
    // A few minutes of an hour say too little about it.
    const cells = [...sums]
      .filter(([, [, seconds]]) => seconds >= 600)
      .map(([cell, [amount, seconds]]) => [cell % 24, Math.floor(cell / 24), amount / seconds]);
    const [hour, day, most] = cells.reduce((a, b) => (b[2] > a[2] ? b : a), [0, 0, 0]);
    const map = {
      type: "HeatMap",
      title: `${name} by hour and weekday`,
      note: `The busiest hour is ${days[day]} ${pad(hour)}:00, with a mean of ${FORMATS[unit](most)}. The log does not cover blank hours.`,
      xLabel: `hour (${clock.zone})`,
      yLabel: "",
      columns: Array.from({ length: 24 }, (_, index) => pad(index)),
      rows: days,
      unit,
      cells,
    };
    return { name, blocks: [map] };
  };
  const node = add(parent, "div", "blocks");
  clock.follow(node, () => {
    clear(node);
    painters.Choice(node, { label: "By hour", options: block.measures.map(option) });
  });
};

painters.Shares = (parent, block) => {
  const node = card(parent, block, "");
  const keys = block.parts.map((name, index) => ({ name, colour: colourAt(index), dash: [], thickness: 10 }));
  const option = {
    grid: { left: 8, right: 24, top: 12, bottom: 8, containLabel: true },
    xAxis: { max: 1, axisLabel: { ...TEXT, formatter: (share) => FORMATS.ratio(share) } },
    yAxis: { ...category("", block.bars.map(({ name }) => name)), inverse: true },
    series: keys.map(({ colour }, part) => ({
      type: "bar",
      stack: "all",
      color: colour,
      label: { show: true, color: "#fff", formatter: ({ value }) => (value >= 0.08 ? `${Math.round(100 * value)}%` : "") },
      data: block.bars.map(({ shares }) => shares[part]),
    })),
  };
  const chart = plot(node, option, () => keys);
  readout(chart, {
    under: (pixel) => (chart.containPixel("grid", pixel) ? chart.convertFromPixel("grid", pixel)[1] : undefined),
    after: (bar, key) => stepThrough(block.bars.length, bar ?? 0, { ArrowUp: "ArrowLeft", ArrowDown: "ArrowRight" }[key] ?? key),
    read: (bar) => ({
      pixel: chart.convertToPixel("grid", [0, bar]),
      heading: block.bars[bar].name,
      lines: keys.map(({ name, colour }, part) => ({ text: `${name}: ${FORMATS.ratio(block.bars[bar].shares[part])}`, colour })),
    }),
  });
  const legendNode = add(node, "div", "legend");
  keys.forEach((key) => drawKey(add(legendNode, "span"), key));
};
