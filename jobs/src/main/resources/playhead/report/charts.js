// Line charts and heat maps.

// Okabe and Ito's colours. Series also differ in marker and dash, so none depends on colour alone.
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#6b6b6b", "#882255"];
const MARKERS = [
  "M0,-4A4,4 0 1 1 0,4A4,4 0 1 1 0,-4Z",
  "M-3.5,-3.5H3.5V3.5H-3.5Z",
  "M0,-4.5L4.5,4H-4.5Z",
  "M0,-5L5,0L0,5L-5,0Z",
  "M0,4.5L4.5,-4H-4.5Z",
  "M-1.5,-4.5H1.5V-1.5H4.5V1.5H1.5V4.5H-1.5V1.5H-4.5V-1.5H-1.5Z",
];
const DASHES = [[], [8, 4], [2, 3], [10, 3, 2, 3]];
const TEXT = { color: "#566173", fontSize: 12 };

function plot(parent, block, option) {
  const node = add(parent, "div", "plot");
  node.setAttribute("role", "img");
  node.setAttribute("aria-label", block.title);
  const chart = echarts.init(node);
  chart.setOption({ animation: false, useUTC: true, ...option });
  new ResizeObserver(() => chart.isDisposed() || chart.resize()).observe(node);
  return chart;
}

// Ticks fall on round values of the unit shown: powers of two, bits, minutes.
function ticks(spec, values) {
  const high = values.reduce((a, b) => Math.max(a, b), 0);
  const low = values.reduce((a, b) => Math.min(a, b), high);
  if (spec.max) return { min: 0, max: spec.max };
  if (spec.log && values.length) {
    return { logBase: spec.unit === "bytes" || high < 30 * low ? 2 : 10, min: low / 1.15, max: high * 1.15, splitNumber: 8 };
  }
  const round = (least, steps) => steps.find((step) => step >= least) ?? least;
  if (spec.unit === "position") {
    return { min: 0, max: high, interval: round(high / 7, [10, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200]) };
  }
  if (high > 0 && (spec.unit === "bandwidth" || spec.unit === "bytes")) {
    const decade = 10 ** Math.floor(Math.log10((8 * high) / 5));
    const interval =
      spec.unit === "bytes"
        ? 2 ** Math.ceil(Math.log2(high / 6))
        : round(high / 5, [1, 2, 5, 10].map((step) => (step * decade) / 8));
    return { interval, max: Math.ceil(high / interval) * interval };
  }
  return {};
}

function axis(spec, values, upright) {
  return {
    type: spec.unit === "time" ? "time" : spec.log ? "log" : "value",
    name: spec.unit === "time" ? `time (${clock.zone})` : spec.label,
    nameLocation: upright ? "end" : "middle",
    nameGap: upright ? 14 : 28,
    nameTextStyle: { ...TEXT, align: upright ? "left" : "center", padding: upright ? [0, 0, 0, -20] : 0 },
    scale: !upright || ["miss ratio", "request miss ratio", "byte miss ratio"].includes(spec.label),
    axisLabel: {
      ...TEXT,
      hideOverlap: true,
      padding: upright ? 0 : [0, 5],
      showMinLabel: spec.log || spec.unit === "time" ? false : null,
      showMaxLabel: spec.log || ["time", "position"].includes(spec.unit) ? false : null,
      formatter: spec.unit === "time" ? { day: "{d} {MMM}", month: "{d} {MMM}", year: "{d} {MMM} {yyyy}" } : FORMATS[spec.unit],
    },
    splitLine: { show: upright || spec.log, lineStyle: { color: "#eceff3" } },
    splitNumber: upright || innerWidth > 600 ? 5 : 3,
    ...ticks(spec, values),
  };
}

function look(series, index) {
  const backdrop = series.name === "lru, every size" || series.style === "band";
  return {
    colour: series.style === "bound" ? "#000000" : backdrop ? "#9fc7de" : COLOURS[index % COLOURS.length],
    marker: series.style === "points" || series.points.length === 1 ? MARKERS[index % MARKERS.length] : null,
    dash: backdrop
      ? []
      : ["bound", "dashed"].includes(series.style)
        ? DASHES[1 + (index % 3)]
        : DASHES[Math.floor(index / COLOURS.length) % DASHES.length],
    z: backdrop ? 1 : 2,
  };
}

// Series that start switched off wait behind a fold, if they are many.
function legend(parent, chart, allSeries, looks, onchange) {
  const node = add(parent, "div", "legend");
  const off = allSeries.filter((series) => series.off).length;
  const fold = off > 3 ? add(parent, "details") : null;
  if (fold) add(fold, "summary", "", `${off} more to switch on`);
  const folded = fold ? add(fold, "div", "legend") : node;
  looks.forEach(({ colour, marker, dash }, index) => {
    const series = allSeries[index];
    const button = add(series.off ? folded : node, "button");
    const shape = (into, tag, attributes) => {
      const element = into.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
      Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
      return element;
    };
    const svg = shape(button, "svg", { width: 30, height: 12, viewBox: "-15 -6 30 12" });
    const width = series.style === "band" ? 9 : 2;
    shape(svg, "path", { d: "M-15,0H15", stroke: colour, "stroke-width": width, "stroke-dasharray": dash.join(" ") });
    if (marker) shape(svg, "path", { d: marker, fill: colour });
    add(button, "span", "", series.name);
    button.setAttribute("aria-pressed", String(!series.off));
    button.onclick = () => {
      const on = button.getAttribute("aria-pressed") === "false";
      button.setAttribute("aria-pressed", String(on));
      onchange(index, on);
    };
    button.onmouseenter = button.onfocus = () => chart.dispatchAction({ type: "highlight", seriesIndex: index });
    button.onmouseleave = button.onblur = () => chart.dispatchAction({ type: "downplay", seriesIndex: index });
  });
}

// Times move to the chosen zone, and a line breaks where the log has a gap.
function overTime(points) {
  const steps = points.slice(1).map(([time], index) => time - points[index][0]);
  const usual = [...steps].sort((a, b) => a - b)[steps.length >> 1];
  return points.flatMap(([time, y], index) => [
    ...(steps[index - 1] > Math.max(864e5, 20 * usual) ? [[clock.local(time) - 1, null]] : []),
    [clock.local(time), y],
  ]);
}

// A band is one polygon: along its upper edge, and back along the lower.
function band(points, stepped) {
  const edge = (side) =>
    points.flatMap((point, index) => [[point[0], point[side]], [((stepped && points[index + 1]) || point)[0], point[side]]]);
  const outline = [...edge(2), ...edge(1).reverse()];
  return {
    type: "custom",
    silent: true,
    clip: true,
    tooltip: { show: false },
    data: points.slice(0, 1),
    renderItem: (_, api) => ({
      type: "polygon",
      shape: { points: outline.map((point) => api.coord(point)) },
      style: { fill: "#9fc7de", opacity: 0.5 },
    }),
  };
}

// `block.marks` are stretches of x to shade: a label, a start and an end.
painters.Chart = (parent, block) => {
  const node = card(parent, block, "");
  const looks = block.series.map((series, index) =>
    look(series, block.series.slice(0, index).filter((earlier) => earlier.style !== "band").length),
  );
  const data = block.series.map((series) => {
    const points = series.points.filter(([x, y]) => (x > 0 || !block.x.log) && (y > 0 || !block.y.log));
    return block.x.unit === "time" ? overTime(points) : points;
  });
  const shown = block.series.map((series) => !series.off);
  const view = () => ({
    legend: { show: false, selected: { ...shown } },
    xAxis: axis(block.x, data.flat().map(([x]) => x), false),
    yAxis: axis(block.y, data.filter((_, index) => shown[index]).flat().map(([, y]) => y), true),
  });
  const markArea = {
    silent: true,
    itemStyle: { color: "#e69f00", opacity: 0.25 },
    label: { ...TEXT, fontSize: 11, opacity: 1 },
    data: (block.marks ?? []).map(([name, from, to]) => [{ name, xAxis: from }, { xAxis: to }]),
  };
  const chart = plot(node, block, {
    grid: { left: 8, right: 24, top: block.marks?.length ? 44 : 36, bottom: 28, containLabel: true },
    ...view(),
    tooltip: {
      trigger: "axis",
      confine: true,
      formatter: (items) => {
        const box = document.createElement("div");
        add(box, "b", "", FORMATS[block.x.unit](items[0].value[0]));
        items
          .filter((item) => item.value[1] !== null && item.seriesType === "line")
          .sort((a, b) => b.value[1] - a.value[1])
          .forEach((item) => add(box, "div", "", `${block.series[item.seriesIndex].name}: ${FORMATS[block.y.unit](item.value[1])}`));
        return box;
      },
    },
    series: block.series.map((series, index) => ({
      type: "line",
      name: String(index),
      data: data[index],
      z: looks[index].z,
      color: looks[index].colour,
      step: series.style === "steps" ? "end" : false,
      showSymbol: looks[index].marker !== null,
      symbol: `path://${looks[index].marker ?? MARKERS[0]}`,
      symbolSize: data[index].length > 60 ? 5 : 8,
      lineStyle: { width: data[index].length > 150 ? 1.3 : 2, type: looks[index].dash.length ? looks[index].dash : "solid" },
      areaStyle: series.style === "area" ? { opacity: 0.15 } : undefined,
      emphasis: { focus: "series" },
      markArea: index === 0 ? markArea : undefined,
      ...(series.style === "band" ? band(data[index], block.series[0].style === "steps") : {}),
    })),
  });
  if (block.series.length > 1) {
    legend(node, chart, block.series, looks, (index, on) => {
      shown[index] = on;
      chart.setOption(view());
    });
  }
};

// The cells are miss ratios, unless `block.unit` says otherwise.
painters.HeatMap = (parent, block) => {
  const format = FORMATS[block.unit ?? "ratio"];
  const values = block.cells.map((cell) => cell[2]);
  const range = [Math.max(...values), block.unit ? 0 : Math.min(...values)];
  const category = (name, data, nameLocation, nameGap) =>
    ({ type: "category", name, data, nameLocation, nameGap, nameTextStyle: TEXT, axisLabel: TEXT });
  plot(card(parent, block, ""), block, {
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
    tooltip: {
      confine: true,
      formatter: ({ value: [x, y, value] }) =>
        add(document.createElement("div"), "div", "", `${block.xLabel} ${block.columns[x]}, ${block.yLabel} ${block.rows[y]}: ${format(value)}`),
    },
    series: [{ type: "heatmap", data: block.cells }],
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
  painters.Choice(parent, { label: "By hour", options: block.measures.map(option) });
};
