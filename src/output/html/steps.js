// Ticks steps off, remembers the ticks, and shows a step's cut in its drawing.

const main = /** @type {HTMLElement} */ (document.querySelector("main"));
const isWide = matchMedia("(min-width: 1050px)");
const viewer = document.createElement("div");
viewer.className = "viewer card";

/** @type {HTMLElement[]} */
let steps = [];
/** What the ticks are stored under. It changes with any word of the steps. */
let storageKey = "";

/** @param {HTMLElement} step */
const boxOf = (step) => /** @type {HTMLInputElement} */ (step.querySelector("input"));

/** @param {string} text */
function hash(text) {
  let sum = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) sum = Math.imul(sum ^ text.charCodeAt(at), 0x01000193);
  return (sum >>> 0).toString(36);
}

/**
 * A browser may deny a file its storage. Ticks then last as long as the page.
 * @param {(storage: Storage) => void} use
 */
function withStorage(use) {
  try {
    use(localStorage);
  } catch {
    return;
  }
}

function count() {
  const ticks = steps.map((step) => Number(boxOf(step).checked)).join("");
  const progress = main.querySelector(".progress");
  if (progress) progress.textContent = `${ticks.replaceAll("0", "").length} of ${steps.length} done`;
  withStorage((storage) => (ticks.includes("1") ? storage.setItem(storageKey, ticks) : storage.removeItem(storageKey)));
}

/**
 * Veils all of the stock but the piece in hand.
 * @param {Element} figure
 * @param {number[]} shares where the piece starts and ends, as shares of the stock's length and width
 */
function veil(figure, [x0, y0, x1, y1]) {
  const corners = figure.querySelector(".waste")?.getAttribute("d")?.match(/[\d.]+/g) ?? [];
  const [left, top, , , right, bottom] = corners.map(Number);
  const [a, b, c, d] = figure.matches(".upright") ? [y0, x0, y1, x1] : [x0, 1 - y1, x1, 1 - y0];
  const [width, height] = [right - left, bottom - top];
  const path = document.createElementNS(figure.namespaceURI, "path");
  path.setAttribute("class", "veil");
  const piece = `M${left + a * width} ${top + b * height}H${left + c * width}V${top + d * height}H${left + a * width}z`;
  path.setAttribute("d", `M${left} ${top}H${right}V${bottom}H${left}z${piece}`);
  figure.querySelector("[data-stroke]")?.before(path);
}

function dim() {
  for (const path of main.querySelectorAll(".veil")) path.remove();
  for (const element of main.querySelectorAll(".lit, .now, .step.chosen")) {
    element.classList.remove("lit", "now", "chosen");
  }
  viewer.remove();
  viewer.replaceChildren();
}

/** @param {HTMLElement} step */
function choose(step) {
  // The viewer may leave from above the step, which must not jump from under the finger.
  const before = step.getBoundingClientRect().top;
  dim();
  step.classList.add("chosen");
  const details = step.dataset.details?.split(" ").filter(Boolean) ?? [];
  for (const number of details) {
    const drawing = main.querySelectorAll(`[data-detail="${number}"] :is(h3, .figure)`);
    viewer.append(...[...drawing].map((element) => element.cloneNode(true)));
  }
  const places = details.length > 0 ? [] : (step.dataset.strokes?.split(" ").filter(Boolean) ?? []);
  for (const [order, place] of places.entries()) {
    const [index, ...strokes] = place.split(",");
    const layout = /** @type {Element} */ (main.querySelector(`[data-layout="${index}"]`));
    for (const figure of layout.querySelectorAll(".figure")) {
      figure.classList.add("lit");
      for (const group of figure.querySelectorAll("[data-stroke]")) {
        group.classList.toggle("now", strokes.includes(group.getAttribute("data-stroke") ?? ""));
      }
      if (order === 0 && step.dataset.piece) veil(figure, step.dataset.piece.split(",").map(Number));
    }
    viewer.append(...[...layout.querySelectorAll("h3, .figure")].map((element) => element.cloneNode(true)));
  }
  if (viewer.hasChildNodes()) (isWide.matches ? main.querySelector(".bench aside") : step)?.append(viewer);
  scrollBy(0, step.getBoundingClientRect().top - before);
}

document.addEventListener("plan", () => {
  dim();
  steps = [...main.querySelectorAll("li.step")].filter((step) => step instanceof HTMLElement);
  const words = [...main.querySelectorAll(".stage > h3, .step > button, .step > .words")].map((element) => element.textContent);
  storageKey = `carpc ${hash(document.title + words.join())}`;
  withStorage((storage) => {
    const ticks = storage.getItem(storageKey) ?? "";
    steps.forEach((step, index) => (boxOf(step).checked = ticks[index] === "1"));
  });
  count();
  // Beside the steps there is room for a drawing from the start, but the drawings above stay plain.
  const first = main.querySelector(".layout");
  if (first && isWide.matches) {
    viewer.append(...[...first.querySelectorAll("h3, .figure")].map((element) => element.cloneNode(true)));
    main.querySelector(".bench aside")?.append(viewer);
  }
});

isWide.addEventListener("change", () => {
  const chosen = steps.find((step) => step.matches(".chosen"));
  if (chosen) choose(chosen);
  else dim();
});

main.addEventListener("click", ({ target }) => {
  if (!(target instanceof Element)) return;
  const step = target.closest(".step > button")?.parentElement;
  if (step?.matches(".chosen")) dim();
  else if (step) choose(step);
  if (target.matches(".clear")) {
    for (const step of steps) boxOf(step).checked = false;
    count();
  }
});

main.addEventListener("change", ({ target }) => {
  const index = steps.findIndex((step) => boxOf(step) === target);
  if (index < 0) return;
  count();
  const next = steps.slice(index).find((step) => !boxOf(step).checked);
  if (next && !next.matches(".joining")) choose(next);
  else dim();
});
