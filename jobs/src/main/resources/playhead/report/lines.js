// Line charts.

const MARKERS = [
  "M0,-4A4,4 0 1 1 0,4A4,4 0 1 1 0,-4Z",
  "M-3.5,-3.5H3.5V3.5H-3.5Z",
  "M0,-4.5L4.5,4H-4.5Z",
  "M0,-5L5,0L0,5L-5,0Z",
  "M0,4.5L4.5,-4H-4.5Z",
  "M-1.5,-4.5H1.5V-1.5H4.5V1.5H1.5V4.5H-1.5V1.5H-4.5V-1.5H-1.5Z",
];
const DASHES = [[], [8, 4], [2, 3], [10, 3, 2, 3]];
const BACKDROP = "#b8c2cc";
// A marker draws the pointer to itself from this many pixels away.
const MARKER_REACH = 16;

// How each series looks, in the chart and in its legend. No two lines have one colour, but for the black bounds, whose dashes differ.
function keysOf(allSeries) {
  let [lines, bounds] = [0, 0];
  return allSeries.map(({ name, style, points }) => {
    if (style === "band" || style === "backdrop") return { name, colour: BACKDROP, dash: [], thickness: style === "band" ? 9 : 4 };
    const index = style === "bound" ? bounds++ : lines++;
    return {
      name,
      colour: style === "bound" ? "#000000" : colourAt(index),
      marker: style === "points" || points.length === 1 ? MARKERS[index % MARKERS.length] : undefined,
      dash: DASHES[style === "bound" || style === "dashed" ? 1 + (index % 3) : Math.floor(index / MARKERS.length) % DASHES.length],
      thickness: 2,
    };
  });
}

// Times move to the chosen zone, and a line breaks where the log has a gap.
// A log without dates has a clock of its own, in seconds.
function overTime(points) {
  const place = (time) => (page.hasDates ? clock.local(time) : time / 1000);
  const steps = points.slice(1).map(([time], index) => time - points[index][0]);
  const usual = [...steps].sort((a, b) => a - b)[steps.length >> 1];
  return points.flatMap(([time, y], index) => [
    ...(steps[index - 1] > Math.max(864e5, 20 * usual) ? [[place(time - 1), null]] : []),
    [place(time), y],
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
    data: points.slice(0, 1),
    renderItem: (_, api) => ({
      type: "polygon",
      shape: { points: outline.map((point) => api.coord(point)) },
      style: { fill: BACKDROP, opacity: 0.5 },
    }),
  };
}

// A series' value at x, and whether it was read off the line between two points. Between simulated sizes there is none.
function valueAt(points, style, x) {
  const next = points.findIndex((point) => point[0] >= x);
  if (next >= 0 && points[next][0] === x) return { y: points[next][1] };
  if (next <= 0 || style === "points" || points[next - 1][1] === null || points[next][1] === null) return { y: null };
  const [[x0, y0], [x1, y1]] = [points[next - 1], points[next]];
  if (style === "steps" || y0 === y1) return { y: y0 };
  return { y: style === "bound" ? null : y0 + ((y1 - y0) * (x - x0)) / (x1 - x0), between: true };
}

// A place is a value of x. `lines` gives the series that are switched on, each with its points and key.
function readLines(chart, formatX, yUnit, lines) {
  const placesOf = (some) =>
    [...new Set(some.flatMap(({ points }) => points.filter(([, y]) => y !== null).map(([x]) => x)))].sort((a, b) => a - b);
  const markers = () => placesOf(lines().filter(({ style }) => style === "points"));
  const pixelOf = (x) => chart.convertToPixel({ xAxisIndex: 0 }, x);
  readout(chart, {
    under([left]) {
      const distance = (x) => Math.abs(pixelOf(x) - left);
      const nearest = (places) => places.reduce((best, x) => (distance(x) < distance(best) ? x : best), places[0]);
      const marker = nearest(markers());
      return marker !== undefined && distance(marker) <= MARKER_REACH ? marker : nearest(placesOf(lines()));
    },
    after(x, key) {
      const places = markers().length ? markers() : placesOf(lines());
      return places[stepThrough(places.length, places.findIndex((place) => place >= x), key)];
    },
    read: (x) => ({
      pixel: [pixelOf(x)],
      heading: formatX(x),
      lines: lines()
        .map(({ points, style, key }) => ({ ...key, ...valueAt(points, style, x) }))
        .filter(({ y }) => y !== null)
        .sort((a, b) => b.y - a.y)
        .map(({ name, colour, y, between }) => ({ text: `${name}: ${between ? "about " : ""}${FORMATS[yUnit](y, 4)}`, colour })),
    }),
  });
}

// A series without a line, which no legend switches off. It carries `block.marks`, stretches of x to shade
// (a label, a start and an end), and the pins.
function annotations(marks, pins, middle) {
  const label = (text, more) => ({ ...TEXT, show: true, color: "#1c2430", textBorderColor: "#fff", textBorderWidth: 3, formatter: () => text, ...more });
  return {
    type: "scatter",
    silent: true,
    z: 3,
    symbolSize: 18,
    itemStyle: { color: "transparent", borderColor: "#000", borderWidth: 2, opacity: 1 },
    data: pins.filter(({ y }) => y !== null).map(({ label: text, x, y }) => ({ value: [x, y], label: label(text, { position: x < middle ? "right" : "left", fontWeight: 600 }) })),
    markLine: {
      symbol: "none",
      precision: 12,
      lineStyle: { color: "#566173" },
      data: pins.filter(({ y }) => y === null).map(({ label: text, x }, index) => ({ xAxis: x, label: label(text, { position: index % 2 ? "insideStartBottom" : "insideEndBottom" }) })),
    },
    markArea: {
      z: 1,
      itemStyle: { color: "#e69f00", opacity: 0.25, borderWidth: 0 },
      label: { ...TEXT, fontSize: 11, opacity: 1 },
      data: marks.map(([name, from, to]) => [{ name, xAxis: from }, { xAxis: to }]),
    },
  };
}

// A search may try 0, which a logarithmic axis lacks. It then stands to the left of all other values.
function placeOfZero({ x: axisSpec, pins = [], series }) {
  if (!axisSpec.log || !pins.length) return 0;
  const xs = [...series.flatMap(({ points }) => points.map(([x]) => x)), ...pins.map(({ x }) => x)];
  return xs.includes(0) ? Math.min(...xs.filter((x) => x > 0)) / 2 : 0;
}

painters.Chart = (parent, block) => {
  const node = card(parent, block, "");
  const isTimed = block.x.unit === "time";
  const xSpec = isTimed && !page.hasDates ? { label: "time on the log's clock", unit: "elapsed" } : block.x;
  const keys = keysOf(block.series);
  const chosen = choices(parent);
  const shown = block.series.map(({ name, off }) => block.series.length === 1 || (chosen.get(`series ${name}`) ?? !off));
  const zero = placeOfZero(block);
  const pins = [...(block.pins ?? []), ...(zero ? [{ label: "0", x: 0 }] : [])].map((pin) => ({ y: null, ...pin, x: pin.x || zero }));
  const chart = plot(node, { grid: { left: 8, right: 24, top: block.marks?.length ? 44 : 36, bottom: 28, containLabel: true } }, () =>
    keys.filter((_, index) => shown[index] && keys.length > 1),
  );
  let data;

  function draw() {
    data = block.series.map((series) => {
      const points = series.points.map(([x, ...ys]) => [x || zero, ...ys]).filter(([x, y]) => (x > 0 || !xSpec.log) && (y > 0 || !block.y.log));
      return isTimed ? overTime(points) : points;
    });
    const xs = [...data.flat().map(([x]) => x), ...pins.map(({ x }) => x)];
    // An upright line does not widen the axis by itself.
    const [min, max] = pins.length ? [Math.min(...xs), Math.max(...xs)] : [];
    const reach = pins.length && !xSpec.log ? { min, max } : {};
    const lines = block.series.map(({ style }, index) => ({
      type: "line",
      name: String(index),
      data: data[index],
      silent: true,
      z: keys[index].colour === BACKDROP ? 1 : 2,
      color: keys[index].colour,
      step: style === "steps" ? "end" : false,
      showSymbol: keys[index].marker !== undefined,
      symbol: `path://${keys[index].marker ?? MARKERS[0]}`,
      symbolSize: data[index].length > 60 ? 5 : 8,
      lineStyle: { width: style !== "backdrop" && data[index].length > 150 ? 1.3 : keys[index].thickness, type: keys[index].dash.length ? keys[index].dash : "solid" },
      areaStyle: style === "area" ? { opacity: 0.15 } : undefined,
      emphasis: { lineStyle: { width: 4 } },
      ...(style === "band" ? band(data[index], block.series[0].style === "steps") : {}),
    }));
    chart.setOption({
      legend: { show: false, selected: { ...shown } },
      xAxis: { ...axis({ ...xSpec, labelsFrom: 2 * zero }, xs, false), ...reach },
      yAxis: axis(block.y, data.filter((_, index) => shown[index]).flat().map(([, y]) => y), true),
      series: [...lines, annotations(block.marks ?? [], pins, xSpec.log ? Math.sqrt(min * max) : (min + max) / 2)],
    });
  }

  if (isTimed) clock.follow(node, draw);
  else draw();
  readLines(chart, (x) => FORMATS[xSpec.unit](x === zero ? 0 : x), block.y.unit, () =>
    block.series.flatMap(({ style }, index) => (shown[index] && style !== "band" ? [{ style, points: data[index], key: keys[index] }] : [])),
  );
  if (keys.length > 1) {
    legend(node, chart, keys, shown, block.series.map(({ off }, index) => off && !shown[index]), (index, on) => {
      shown[index] = on;
      chosen.set(`series ${keys[index].name}`, on);
      draw();
    });
  }
};
