// What the report's test and the README's pictures share: carpc, and a browser to look with.

import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

/**
 * Runs the `carpc` that CARPC names, or else the debug build.
 * @param {string[]} flags
 */
export function carpc(...flags) {
  return execFileSync(process.env.CARPC ?? "target/debug/carpc", flags, { encoding: "utf8", stdio: "pipe" });
}

/** Starts the browser that CHROMIUM names, or else the one on the path. */
export function launch() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const known = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) => folders.map((folder) => join(folder, name)));
  const executablePath = process.env.CHROMIUM ?? known.find(existsSync);
  if (!executablePath) throw new Error("install Chromium, or set CHROMIUM to its path");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/**
 * Each text of a drawing on the page that runs into another, or off its drawing.
 * @param {import("playwright-core").Page} page
 */
export function collisions(page) {
  return page.evaluate(() => {
    /** @type {string[]} */
    const found = [];
    for (const layout of document.querySelectorAll("main :is(.layout, .detail, .portrait, .joining:has(.art))")) {
      layout.setAttribute("style", "content-visibility: visible");
      const figure = [...layout.querySelectorAll(".figure")].find((figure) => figure.checkVisibility());
      if (!figure) return ["a drawing is hidden"];
      const frame = figure.getBoundingClientRect();
      // A text's box has room above and below its letters.
      const slack = (1.5 * frame.width) / Number(figure.getAttribute("viewBox")?.split(" ")[2]);
      const boxes = [...figure.querySelectorAll("text")].map((text) => {
        const { x, y, width, height } = text.getBoundingClientRect();
        const [dx, dy] = text.hasAttribute("transform") ? [slack, 0] : [0, slack];
        return { name: text.textContent, left: x + dx, right: x + width - dx, top: y + dy, bottom: y + height - dy };
      });
      for (const [index, one] of boxes.entries()) {
        if (one.left < frame.left - 1 || one.right > frame.right + 1 || one.top < frame.top - 1 || one.bottom > frame.bottom + 1) {
          found.push(`${one.name} is cut off`);
        }
        for (const other of boxes.slice(index + 1)) {
          if (one.left < other.right && other.left < one.right && one.top < other.bottom && other.top < one.bottom) {
            found.push(`${one.name} is on ${other.name}`);
          }
        }
      }
    }
    if (document.documentElement.scrollWidth > innerWidth) found.push("the page scrolls sideways");
    return found;
  });
}
