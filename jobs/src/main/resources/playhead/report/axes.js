// The axes of a line chart.

// Ticks fall on round values of the unit shown: powers of two, bits, minutes.
function ticks(spec, values) {
  const high = values.reduce((a, b) => Math.max(a, b), 0);
  const low = values.reduce((a, b) => Math.min(a, b), high);
  if (spec.max) return { min: 0, max: spec.max };
  if (spec.log && values.length) {
    return { logBase: spec.unit === "bytes" || high < 30 * low ? 2 : 10, min: low / 1.15, max: high * 1.15, splitNumber: 8 };
  }
  const round = (least, steps) => steps.find((step) => step >= least) ?? least;
  if (spec.unit === "position" || spec.unit === "elapsed") {
    const start = spec.unit === "position" ? 0 : low;
    const least = (high - start) / 7;
    const interval = round(least, [10, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21600, 43200, 86400 * Math.ceil(least / 86400)]);
    return { min: Math.floor(start / interval) * interval, max: high, interval };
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
      showMaxLabel: spec.log || ["time", "position", "elapsed"].includes(spec.unit) ? false : null,
      formatter: spec.unit === "time" ? { day: "{d} {MMM}", month: "{d} {MMM}", year: "{d} {MMM} {yyyy}" } : (value) => (spec.log && value < spec.labelsFrom ? "" : FORMATS[spec.unit](value, 4)),
    },
    splitLine: { show: upright || spec.log, lineStyle: { color: "#eceff3" } },
    splitNumber: upright || innerWidth > 600 ? 5 : 3,
    ...ticks(spec, values),
  };
}

