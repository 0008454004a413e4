// Puts the chosen plan on the page. It hears `pick`, and answers with `plan`.

const main = /** @type {HTMLElement} */ (document.querySelector("main"));

/** The contents of each plan that is not on the page. @type {Map<number, DocumentFragment>} */
const waiting = new Map();
for (const template of document.querySelectorAll("template")) {
  waiting.set(Number(template.dataset.plan), template.content);
}

/** A drawing that several plans share is written once. @type {Map<string | null, string>} */
const drawings = new Map();
for (const root of [main, ...waiting.values()]) {
  for (const art of root.querySelectorAll("[data-art]")) {
    drawings.set(art.getAttribute("data-art"), art.innerHTML);
  }
}

/** @param {number} index */
function show(index) {
  const contents = waiting.get(index);
  if (contents) {
    const shown = document.createDocumentFragment();
    shown.append(...main.childNodes);
    waiting.set(Number(main.dataset.plan), shown);
    waiting.delete(index);
    main.append(contents);
    main.dataset.plan = String(index);
    for (const art of main.querySelectorAll("[data-same]:empty")) {
      art.innerHTML = drawings.get(art.getAttribute("data-same")) ?? "";
    }
  }
  document.dispatchEvent(new CustomEvent("plan", { detail: index }));
}

document.addEventListener("pick", (event) => {
  // On a phone the plan is above the plot, which must not move from under the finger.
  const level = () => document.getElementById("choosing")?.getBoundingClientRect().top ?? 0;
  const before = level();
  show(/** @type {CustomEvent<number>} */ (event).detail);
  scrollBy(0, level() - before);
});

main.addEventListener("click", (event) => {
  const lines = main.querySelector(".spares pre");
  if (lines && event.target instanceof Element && event.target.matches(".copy")) {
    // Where the clipboard is closed to the page, the lines are at least selected.
    getSelection()?.selectAllChildren(lines);
    navigator.clipboard?.writeText(`${lines.textContent}\n`).catch(() => {});
  }
});

document.documentElement.classList.add("live");
show(Number(main.dataset.plan));
