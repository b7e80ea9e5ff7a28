// The reader's time zone, which every chart and every time in a text follows.

// As the report writes a time. Only those in `page.times` are its own, and not a part of some title.
const WRITTEN_TIME = /\w{3} \d\d? \w{3} \d{4}, \d\d:\d\d (?:[A-Za-z]*[+-]\d\d(?::\d\d)?|[A-Za-z]+)/g;

const clock = {
  // Throws if the browser does not know the zone.
  choose(zone) {
    const fixed = /^([+-])([01]\d):([0-5]\d)$/.exec(zone);
    const format = fixed ? null : new Intl.DateTimeFormat("sv", { timeZone: zone, dateStyle: "short", timeStyle: "medium" });
    const offsets = new Map();
    const offset = (time) => {
      if (fixed) return Number(`${fixed[1]}60000`) * (60 * fixed[2] + Number(fixed[3]));
      if (!offsets.has(time)) offsets.set(time, Date.parse(`${format.format(time).replace(" ", "T")}Z`) - time || 0);
      return offsets.get(time);
    };
    const floor = (time, step) => Math.floor(time / step) * step;
    this.zone = zone;
    // Moves a time so that reading it as UTC gives the zone's wall clock.
    this.local = (time) => {
      const day = floor(time, 864e5);
      return time + (offset(day) === offset(day + 864e5) ? offset(day) : offset(floor(time, 9e5)));
    };
    document.querySelectorAll(".timed").forEach((node) => node.isConnected && node.retime());
  },

  // Draws now, and again whenever the zone changes. Nothing else on the page is touched then.
  follow(node, draw) {
    node.classList.add("timed");
    node.retime = draw;
    draw();
  },

  namesTime: (text) => text.match(WRITTEN_TIME)?.some((time) => time in page.times),

  rewrite: (text) =>
    text.replace(WRITTEN_TIME, (time) => {
      if (!(time in page.times)) return time;
      const [weekday, day, month, year, wall] = new Date(clock.local(page.times[time])).toUTCString().split(/,? /);
      return `${weekday} ${Number(day)} ${month} ${year}, ${wall.slice(0, 5)} ${clock.zone}`;
    }),
};

const ZONES = [...new Set([page.zone, "UTC", ...(Intl.supportedValuesOf?.("timeZone") ?? [])])];

// The zones that a reader may mean, the likeliest first. Browsers know newer names than they list, such as Asia/Kolkata.
function zonesLike(typed) {
  const words = typed.trim().replaceAll(" ", "_");
  const listed = (test) => ZONES.filter((zone) => test(`/${zone.toLowerCase()}`, words.toLowerCase()));
  const city = words.toLowerCase().replace(/(^|_)\w/g, (start) => start.toUpperCase());
  return [
    ...listed((zone, text) => zone.endsWith(`/${text}`)),
    ...(/^[+-]|\//.test(words) ? [words] : []),
    ...new Set(ZONES.map((zone) => `${zone.split("/")[0]}/${city}`)),
    ...(words ? listed((zone, text) => zone.includes(text)) : []),
  ];
}

function tryZone(zone) {
  try {
    clock.choose(zone);
    return true;
  } catch (error) {
    if (error instanceof RangeError) return false;
    throw error;
  }
}

function drawZonePicker(parent) {
  const input = Object.assign(add(add(parent, "label", "zone", "Time zone "), "input"), { value: clock.zone, spellcheck: false });
  const list = Object.assign(add(parent, "datalist"), { id: "zones" });
  ZONES.forEach((zone) => (add(list, "option").value = zone));
  input.setAttribute("list", list.id);
  // The list offers only what matches the text, so the present zone steps aside.
  input.onfocus = () => Object.assign(input, { placeholder: clock.zone, value: "" });
  input.onblur = () => {
    input.setCustomValidity("");
    input.value = clock.zone;
  };
  input.oninput = () => input.setCustomValidity("");
  input.onchange = () => {
    if (!input.value) return;
    if (zonesLike(input.value).some(tryZone)) {
      input.value = clock.zone;
    } else {
      input.setCustomValidity("No such time zone. Type a large city, or an offset such as +05:30.");
      input.reportValidity();
    }
  };
}
