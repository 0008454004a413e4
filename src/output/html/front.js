// Plots the front and prices it at the reader's hourly rate. It sends `pick`, and hears `plan`.

/**
 * @typedef {"material" | "time" | "precision" | "stability"} Axis
 * @typedef {Record<Axis, number>} Cost
 * @typedef {{unit: string, axes: Axis[], plans: Cost[], designOf: number[], designs: string[], asDrawn: Cost[], shown: number[], givesUp: string[]}} Front
 * @typedef {{title: string, ticks: [number, string][], place: (value: number) => number}} Scale
 */

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {Front} */
const front = JSON.parse(byId("front-data").textContent ?? "");
const plot = byId("plot");
const axes = /** @type {HTMLSelectElement} */ (byId("axes"));
const rate = /** @type {HTMLInputElement} */ (byId("rate"));
const slider = /** @type {HTMLInputElement} */ (byId("slider"));
const rows = [...byId("plans").querySelectorAll("tbody tr")].filter((row) => row instanceof HTMLElement);
/** The plans that somebody might choose, which are those of `rows`. */
const shown = front.shown.map((index) => front.plans[index]);

const COLOURS = ["#1d5fb4", "#e0701a", "#12916b", "#b83280", "#7c4dcc", "#b08900", "#0e9bb5", "#c62f2f"];
const MOST_IN_LEGEND = 9;
const MARGIN = { left: 56, right: 16, top: 28, bottom: 42 };
let picked = 0;
/** Where each plan that is shown is in the plot. @type {number[][]} */
let spots = [];

/** @param {number} design */
const colour = (design) => (design === 0 ? "#57534e" : COLOURS[(design - 1) % COLOURS.length]);
const perSecond = () => Math.max(0, Number(rate.value)) / 3600;
/** @param {Cost} cost */
const total = (cost) => cost.material + cost.time * perSecond();
/** @param {Cost[]} costs */
const least = (costs) => costs.reduce((best, cost) => (total(cost) < total(best) ? cost : best));
/** @param {number} index */
const givingUp = (index) => (front.givesUp[index] ? ` Plan ${index + 1} gives up ${front.givesUp[index]}.` : "");
/** @param {number} index */
const pick = (index) => document.dispatchEvent(new CustomEvent("pick", { detail: index }));

/**
 * @param {string} name
 * @param {Record<string, string | number>} attributes
 * @param {string} [text]
 * @param {Element} [parent]
 */
function draw(name, attributes, text = "", parent = plot) {
  const element = document.createElementNS(plot.namespaceURI, name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
  element.textContent = text;
  return parent.appendChild(element);
}

/**
 * @param {Axis} axis
 * @param {number} from the pixel of the least value
 * @param {number} to the pixel of the greatest
 * @returns {Scale}
 */
function scale(axis, from, to) {
  const values = [...shown, ...front.asDrawn].map((cost) => cost[axis]);
  const [min, max] = [Math.min(...values), Math.max(...values)];
  const [size, unit] = axis !== "time" ? [1, front.unit] : max >= 3 * 3600 ? [3600, "hours"] : [60, "minutes"];
  const pad = (max - min) * 0.1 || max * 0.1 || size;
  const [low, high] = [(min - pad) / size, (max + pad) / size];
  const rough = (high - low) / Math.max(3, Math.abs(to - from) / 70);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power * 1.4 >= rough) ?? 10);
  const places = Math.max(0, -Math.floor(Math.log10(step) + 1e-9));
  /** @type {[number, string][]} */
  const ticks = [];
  for (let count = Math.max(0, Math.ceil(low / step)); count * step <= high; count++) {
    ticks.push([count * step * size, (count * step).toFixed(places)]);
  }
  const title = axis === "material" ? axis : `${axis}, ${unit}`;
  return { title, ticks, place: (value) => from + ((value / size - low) / (high - low)) * (to - from) };
}

/**
 * @param {Scale} across
 * @param {Scale} up
 * @param {number} right
 * @param {number} bottom
 */
function drawAxes(across, up, right, bottom) {
  const { left, top } = MARGIN;
  for (const [value, text] of across.ticks) {
    draw("path", { class: "grid", d: `M${across.place(value)} ${top}V${bottom}` });
    draw("text", { x: across.place(value), y: bottom + 16, "text-anchor": "middle" }, text);
  }
  for (const [value, text] of up.ticks) {
    draw("path", { class: "grid", d: `M${left} ${up.place(value)}H${right}` });
    draw("text", { x: left - 8, y: up.place(value) + 4, "text-anchor": "end" }, text);
  }
  draw("text", { x: (left + right) / 2, y: bottom + 34, "text-anchor": "middle" }, across.title);
  draw("text", { x: 0, y: top - 8 }, up.title);
}

function drawPlot() {
  const { width, height } = plot.getBoundingClientRect();
  if (width === 0) return;
  const [x, y] = /** @type {Axis[]} */ (axes.value.split(" "));
  const { left, top } = MARGIN;
  const [right, bottom] = [width - MARGIN.right, height - MARGIN.bottom];
  const [across, up] = [scale(x, left, right), scale(y, bottom, top)];
  /** @param {Cost} cost */
  const spot = (cost) => [across.place(cost[x]), up.place(cost[y])];
  plot.replaceChildren();
  drawAxes(across, up, right, bottom);

  const isPriced = x === "material" && y === "time";
  byId("level").hidden = !isPriced;
  if (isPriced) {
    const best = least(shown);
    const [[x0, y0], [x1, y1]] = [best, { ...best, material: best.material - perSecond(), time: best.time + 1 }].map(spot);
    const reach = (width + height) / Math.hypot(x1 - x0, y1 - y0);
    const [dx, dy] = [(x1 - x0) * reach, (y1 - y0) * reach];
    const area = { x: left, y: top, width: right - left, height: bottom - top };
    const clipped = draw("svg", { ...area, viewBox: Object.values(area).join(" ") });
    draw("path", { class: "level", d: `M${x0 - dx} ${y0 - dy}L${x0 + dx} ${y0 + dy}` }, "", clipped);
  }

  const drawn = front.asDrawn.map(spot).sort((a, b) => a[0] - b[0] || b[1] - a[1]);
  const stairs = drawn.filter((at, index) => drawn.slice(0, index).every((earlier) => earlier[1] < at[1]));
  if (stairs.length > 1) {
    draw("path", { class: "stairs", d: `M${stairs[0]}${stairs.map(([x, y]) => `H${x}V${y}`).join("")}` });
  }
  for (const [x, y] of drawn) draw("path", { class: "drawn", d: `M${x} ${y - 9}l9 9l-9 9l-9 -9z` });

  spots = shown.map(spot);
  for (const [place, [cx, cy]] of spots.entries()) {
    const index = front.shown[place];
    const design = front.designOf[index];
    const point = draw("circle", { class: "point", "data-pick": index, cx, cy, r: 6, fill: colour(design) });
    draw("title", {}, `Plan ${index + 1}. ${front.designs[design]}.${givingUp(index)}`, point);
  }
  const [cx, cy] = spot(front.plans[picked]);
  draw("circle", { class: "ring", cx, cy, r: 8, style: `fill:${colour(front.designOf[picked])}` });
  const isAtRight = cx > right - 70;
  const anchor = isAtRight ? "end" : "start";
  draw("text", { class: "tag", x: cx + (isAtRight ? -11 : 11), y: cy - 9, "text-anchor": anchor }, `Plan ${picked + 1}`);
}

function update() {
  const [best, mine] = [least(shown), total(front.plans[picked])];
  for (const [place, row] of rows.entries()) {
    const index = front.shown[place];
    row.classList.toggle("chosen", index === picked);
    row.classList.toggle("best", front.plans[index] === best);
    row.lastElementChild?.replaceChildren(total(front.plans[index]).toFixed(2));
  }
  const over = mine - total(best);
  const rank = over < 0.005 ? "the least" : `${over.toFixed(2)} more than plan ${front.plans.indexOf(best) + 1}`;
  const saving = front.asDrawn.length > 0 ? total(least(front.asDrawn)) - mine : 0;
  const gain = saving < 0.005 ? "" : ` That is ${saving.toFixed(2)} less than the best plan as drawn.`;
  const losses = [...new Set([picked, front.plans.indexOf(best)])].map(givingUp).join("");
  const verdict = `With your time it costs ${mine.toFixed(2)}, ${rank}.${gain}${losses}`;
  document.querySelector("main .verdict")?.replaceChildren(verdict);
  drawPlot();
}

/**
 * @param {string} text
 * @param {Partial<HTMLLIElement>} properties
 */
function explain(text, properties = {}) {
  return byId("legend").appendChild(Object.assign(document.createElement("li"), properties, { textContent: text }));
}

for (const [index, x] of front.axes.entries()) {
  for (const y of front.axes.slice(index + 1)) axes.add(new Option(`${x} and ${y}`, `${x} ${y}`));
}
const designs = [...new Set(front.shown.map((index) => front.designOf[index]))];
for (const design of designs.slice(0, MOST_IN_LEGEND)) {
  explain(front.designs[design]).style.setProperty("--design", colour(design));
}
if (designs.length > MOST_IN_LEGEND) explain(`and ${designs.length - MOST_IN_LEGEND} more designs`);
if (front.asDrawn.length > 0) explain("The best plans as drawn", { className: "drawn" });
explain("The least total at this rate", { className: "level", id: "level" });

for (const [place, row] of rows.entries()) {
  const index = front.shown[place];
  row.style.setProperty("--design", colour(front.designOf[index]));
  row.addEventListener("click", () => pick(index));
}

// A finger is wider than a point, and points may lie on each other: a second tap takes the next.
plot.addEventListener("click", (event) => {
  const { left, top } = plot.getBoundingClientRect();
  const distances = spots.map(([x, y]) => Math.hypot(left + x - event.clientX, top + y - event.clientY));
  const nearest = Math.min(...distances);
  const near = front.shown.filter((_, place) => distances[place] < nearest + 1);
  if (nearest < 30) pick(near.find((index) => index > picked && near.includes(picked)) ?? near[0]);
});

slider.max = String(Math.max(150, Math.ceil(3 * Number(rate.value))));
slider.value = rate.value;
for (const [input, other] of [[rate, slider], [slider, rate]]) {
  input.addEventListener("input", () => {
    other.value = input.value;
    update();
  });
}
axes.addEventListener("change", drawPlot);
addEventListener("resize", drawPlot);

document.addEventListener("plan", (event) => {
  picked = /** @type {CustomEvent<number>} */ (event).detail;
  update();
  const [list, row] = [byId("plans").children[0], rows[front.shown.indexOf(picked)].getBoundingClientRect()];
  const { top, bottom, height } = list.getBoundingClientRect();
  if (row.top < top + row.height || row.bottom > bottom) list.scrollTop += row.top - top - height / 2;
});
