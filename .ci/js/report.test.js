// Uses the HTML report in a browser, as a woodworker would. Run it from the root of the repository.

import assert from "node:assert/strict";
import { copyFileSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { carpc, collisions, launch } from "./browser.js";

const DESKTOP = { viewport: { width: 1280, height: 900 } };
const PHONE = { viewport: { width: 360, height: 740 } };
const scratch = mkdtempSync(join(tmpdir(), "carpc-"));
const browser = await launch();
after(async () => {
  await browser.close();
  rmSync(scratch, { recursive: true });
});

let count = 0;
function compile(design) {
  const [html, json] = ["html", "json"].map((extension) => join(scratch, `${count}.${extension}`));
  count += 1;
  carpc(design, "--effort", "0.05", "-o", html, "-o", json);
  return { url: pathToFileURL(html).href, ...JSON.parse(readFileSync(json, "utf8")) };
}

/** Runs `use` on the open report, which must log nothing and ask for no other file. */
async function visit({ url }, options, use) {
  const page = await browser.newPage(options);
  const faults = [];
  page.on("console", (message) => faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => request.url() === url || faults.push(request.url()));
  await page.goto(url);
  await use(page);
  await page.close();
  assert.deepEqual(faults, []);
}

const rails = compile("tests/it/output/rails.carp");
const sampler = compile("tests/it/output/sampler.carp");
const window = compile("examples/window.carp");
const workings = compile("tests/it/output/workings.carp");
const stand = compile("tests/it/output/stand.carp");

test("choosing another point shows its plan", () =>
  visit(rails, DESKTOP, async (page) => {
    const shown = async () => Promise.all([".shopping", ".drawings", ".work"].map((part) => page.textContent(`main ${part}`)));
    const before = await shown();
    const other = rails.plans.findLastIndex(({ cost }) => cost.material !== rails.plans[rails.picked].cost.material);
    await page.click(`#plot [data-pick="${other}"]`);
    assert.equal(await page.textContent("main h2"), `Plan ${other + 1}`);
    assert.equal(await page.textContent("main .sum .number"), rails.plans[other].cost.material.toFixed(2));
    for (const [index, text] of (await shown()).entries()) assert.notEqual(text, before[index]);
    await page.click(`#plans [data-pick="${rails.picked}"]`);
    assert.deepEqual(await shown(), before);
  }));

test("the hourly rate moves the least total", () =>
  visit(rails, DESKTOP, async (page) => {
    for (const [rate, best] of [[0, 0], [1000, 2]]) {
      await page.fill("#rate", String(rate));
      const { material, time } = rails.plans[best].cost;
      assert.equal(await page.getAttribute("#plans .best", "data-pick"), String(best));
      assert.equal(await page.textContent("#plans .best .total"), (material + (time * rate) / 3600).toFixed(2));
    }
  }));

for (const [name, screen] of Object.entries({ desktop: DESKTOP, phone: PHONE })) {
  test(`on a ${name}, a step lights its own cut, and its tick outlasts the page`, () =>
    visit(sampler, screen, async (page) => {
      const single = page.locator(".step > button", { has: page.locator("i", { hasText: /^[A-Z]+\d+$/ }) });
      for (const step of [single.first(), single.last()]) {
        await step.click();
        const letter = await page.textContent(".viewer .letter");
        const numbers = await page.locator(".viewer .now text:visible").allTextContents();
        assert.equal(letter + numbers.join(), await step.locator("i").textContent());
      }
      await page.locator(".step input").first().check();
      await page.reload();
      assert.match(await page.textContent(".progress"), /^1 of \d+ done$/);
    }));

  test(`on a ${name}, no label of any plan runs into another`, async () => {
    for (const report of [sampler, window, workings, stand]) {
      await visit(report, screen, async (page) => {
        for (const row of (await page.locator("#plans [data-pick]").all()).slice(0, 4)) {
          await row.click();
          assert.deepEqual(await collisions(page), []);
        }
      });
    }
  });
}

test("the picture is first, and on a phone the plan is before the plot", async () => {
  const orders = [[DESKTOP, [".portrait", "#plot", ".shopping"]], [PHONE, [".portrait", ".shopping", ".assembly", "#plot"]]];
  for (const [screen, parts] of orders) {
    await visit(stand, screen, async (page) => {
      const levels = await Promise.all(parts.map(async (part) => (await page.locator(part).boundingBox()).y));
      assert.deepEqual(levels, levels.toSorted((a, b) => a - b));
    });
  }
});

test("a step of joinery shows the drawing of its part", () =>
  visit(stand, DESKTOP, async (page) => {
    const step = page.locator(".step > button", { has: page.locator("i", { hasText: /^Fig\. \d+$/ }) }).first();
    await step.click();
    assert.equal((await page.textContent(".viewer .letter")).replace(/\s/, " "), await step.locator("i").textContent());
  }));

test("a placed design turns, explodes and shows a joint", () =>
  visit(window, DESKTOP, async (page) => {
    const acts = [
      () => {},
      () => page.press(".model canvas", "ArrowLeft"),
      () => page.fill(".model input", "60"),
      () => page.click("[data-decision]"),
    ];
    const pictures = new Set();
    for (const act of acts) {
      await act();
      await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
      pictures.add(await page.locator(".model canvas").evaluate((canvas) => canvas.toDataURL()));
    }
    assert.equal(pictures.size, acts.length);
  }));

test("markup in a name stays text", () => {
  const name = `<img src=x> & "<b>"`;
  copyFileSync("tests/it/output/rails.carp", join(scratch, `${name}.carp`));
  return visit(compile(join(scratch, `${name}.carp`)), DESKTOP, async (page) => assert.equal(await page.textContent("h1"), name));
});

test("the picked plan reads with scripts off", () =>
  visit(sampler, { ...PHONE, javaScriptEnabled: false }, async (page) => {
    assert.equal(await page.locator("main .layout .figure:visible").count(), sampler.plans[sampler.picked].stock.length);
    assert.ok(await page.locator("main .step").first().isVisible());
  }));
