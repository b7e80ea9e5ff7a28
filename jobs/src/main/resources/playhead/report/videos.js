// The tables of courses and videos, and the curves of the chosen video.

const PAGE_ROWS = 10;

// By id, what brings up a video's curves.
const videos = new Map();

// A table of `{ name, values }` that sorts by any column and shows a page at a time. Returns what sets its rows,
// which turns to the page of the picked one.
function sortable(parent, first, columns, pick, isPicked) {
  const table = scrollingTable(parent, "sortable");
  const head = add(add(table, "thead"), "tr");
  const body = add(table, "tbody");
  const pager = add(parent, "div", "controls pager");
  const names = new Intl.Collator("en", { numeric: true });
  let [rows, start, column, descending] = [[], 0, 0, true];

  offerCsv(parent, () => {
    const details = Object.keys(rows[0]?.details ?? {});
    return [
      [first, ...details, ...columns.map(({ label }) => label)],
      rows.map((row) => [row.name, ...details.map((key) => row.details[key]), ...row.values.map((value, index) => ["", value, columns[index].unit])]),
    ];
  });

  function draw() {
    head.querySelectorAll("th").forEach((cell, index) =>
      cell.setAttribute("aria-sort", index - 1 !== column ? "none" : descending ? "descending" : "ascending"),
    );
    body.replaceChildren();
    rows.slice(start, start + PAGE_ROWS).forEach((row) => {
      const line = add(body, "tr", isPicked(row) ? "picked" : "");
      const name = add(line, "td", "prose");
      add(name, "button", "link", row.name);
      if (row.remark) add(name, "small", "", row.remark);
      row.values.forEach((value, index) => add(line, "td", "number", value === null ? "–" : FORMATS[columns[index].unit](value)));
      line.onclick = () => {
        pick(row);
        body.querySelectorAll("tr").forEach((other) => other.classList.toggle("picked", other === line && isPicked(row)));
      };
    });
    pager.replaceChildren();
    if (!rows.length) add(pager, "span", "", "Nothing matches.");
    if (rows.length <= PAGE_ROWS) return;
    add(pager, "span", "", `${start + 1} to ${Math.min(rows.length, start + PAGE_ROWS)} of ${FORMATS.number(rows.length)}`);
    [["Previous", -PAGE_ROWS], ["Next", PAGE_ROWS]].forEach(([label, move]) => {
      const onclick = () => {
        start += move;
        draw();
        [...pager.querySelectorAll("button:enabled")].at(move < 0 ? 0 : -1).focus();
      };
      Object.assign(add(pager, "button", "", label), { onclick, disabled: start + move < 0 || start + move >= rows.length });
    });
  }

  function sort(chosen) {
    const sign = descending ? -1 : 1;
    const value = (row) => row.values[column];
    // What is unknown comes last in either direction.
    rows = [...chosen].sort((a, b) =>
      column < 0 ? sign * names.compare(a.name, b.name) : (value(a) === null) - (value(b) === null) || sign * (value(a) - value(b)),
    );
  }

  [first, ...columns.map(({ label }) => label)].forEach((label, index) => {
    add(add(head, "th", index ? "number" : ""), "button", "", label).onclick = () => {
      descending = column === index - 1 ? !descending : index > 0;
      column = index - 1;
      sort(rows);
      start = 0;
      draw();
    };
  });
  return (chosen, onsorted) => {
    sort(chosen);
    onsorted?.(rows);
    start = PAGE_ROWS * Math.floor(Math.max(0, rows.findIndex(isPicked)) / PAGE_ROWS);
    draw();
  };
}

// "3*2,1" stands for 3, 3, 1.
const unpack = (runs) =>
  runs.split(",").flatMap((run) => {
    const [value, times = 1] = run.split("*").map(Number);
    return Array(times).fill(value);
  });

function curves({ name, about, sessions, live, step, counts, spots }) {
  if (!counts.length) return [{ type: "Remark", title: name, note: `${about} The log has no positions for it.` }];
  const x = { label: live ? "time into the broadcast" : "position in the video", unit: "position", log: false };
  const series = (label, style, runs, divisor, off) => {
    const points = unpack(runs).map((count, index) => [index * step, count / divisor]);
    return { name: label, style, off, points: [...points, [points.length * step, points.at(-1)[1]]] };
  };
  const marks = (...kinds) => spots.filter(([kind]) => kinds.includes(kind));
  const shaded = (found, what) => (found.length ? ` Shaded: ${what} more than chance explains.` : "");
  const [dropoffs, replays] = [marks("leave", "skip"), marks("replay").map(([, from, to]) => ["", from, to])];
  return [
    {
      type: "Chart",
      title: `${live ? "Audience" : "Retention"}: ${name}`,
      note: about + shaded(dropoffs, "where viewers leave or skip"),
      x,
      y: live ? { label: "sessions", unit: "number", log: false } : { label: "share of sessions that play it", unit: "ratio", log: false, max: 1 },
      series: [series(live ? "sessions" : "retention", "area", counts[0], live ? 1 : sessions, false)],
      marks: dropoffs,
    },
    {
      type: "Chart",
      title: "Replays, exits and seeks",
      note: `In steps of ${FORMATS.seconds(step)}.${shaded(replays, "what is replayed")}`,
      x,
      y: { label: "count", unit: "number", log: false },
      series: ["replays", "sessions that end here", "seeks to here", "seeks away"]
        .slice(0, counts.length - 1)
        .map((label, index) => series(label, index ? "line" : "area", counts[index + 1], 1, index > 1)),
      marks: replays,
    },
  ];
}

painters.VideoTable = (parent, block) => {
  const rows = block.rows.map(([id, title, course, values, live, seeks, loops, step, counts, spots]) => {
    const sessions = values[0];
    const count = (number, noun) => `${FORMATS.number(number)} ${noun}${number === 1 ? "" : "s"}`;
    const about = `${count(sessions, "session")}, ${count(seeks, "seek")} and ${count(loops, "loop")}.`;
    const remark = [title ? id : "", block.courses[course]?.name, live ? "live" : ""].filter(Boolean).join(" · ");
    const details = { id, ...(block.courses.length ? { course: block.courses[course]?.name ?? "" } : {}) };
    return { id, name: title || id, remark, details, course, values, about, sessions, live, step, counts, spots };
  });
  let [picked, course] = [undefined, -1];

  const listCourses = block.courses.length
    ? sortable(
        card(parent, { title: "Courses", note: "Choose one to see its videos." }, "wide"),
        "course",
        block.courseColumns,
        (row) => choose(block.courses[course] === row ? -1 : block.courses.indexOf(row)),
        (row) => block.courses[course] === row,
      )
    : () => {};
  const node = card(parent, block, "wide");
  const controls = add(node, "div", "controls");
  const search = Object.assign(add(controls, "input"), { type: "search", placeholder: "Search videos", oninput: filter });
  search.setAttribute("aria-label", "Search videos");
  const names = ["all", ...block.courses.map(({ name }) => name)];
  const courses = block.courses.length ? chooser(controls, "Course", names, (index) => { choose(index - 1); listCourses(block.courses); }) : {};
  const list = sortable(node, "video", block.columns, (row) => show(row, "nearest"), (row) => row === picked);
  const detail = add(parent, "div", "blocks wide");

  function choose(index) {
    course = index;
    courses.value = index + 1;
    filter();
  }

  function filter() {
    const words = search.value.toLowerCase().split(/\s+/);
    const matches = (row) => words.every((word) => `${row.name} ${row.remark}`.toLowerCase().includes(word));
    // The curves are always those of a video in the table.
    list(rows.filter((row) => (course < 0 || row.course === course) && matches(row)), (listed) => listed.includes(picked) || show(listed[0]));
  }

  function show(row, scroll) {
    picked = row;
    clear(detail);
    if (row) drawAll(detail, curves(row));
    if (scroll) detail.scrollIntoView({ block: scroll });
  }

  function reveal(row) {
    search.value = "";
    show(row);
    choose(-1);
    listCourses(block.courses);
    detail.scrollIntoView({ block: "center" });
  }

  rows.forEach((row) => videos.set(row.id, () => reveal(row)));
  listCourses(block.courses);
  filter();
};
