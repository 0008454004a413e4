// Remakes the pictures in docs/images. Run it from the root of the repository.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { carpc, launch } from "./browser.js";

const scratch = mkdtempSync(join(tmpdir(), "carpc-"));
const browser = await launch();
try {
  carpc("examples/bookcase.carp", "-o", "docs/images/drawing.svg");
  const report = join(scratch, "report.html");
  carpc("examples/chair.carp", "-o", report);
  const page = await browser.newPage({ viewport: { width: 960, height: 700 }, deviceScaleFactor: 1.5 });
  await page.goto(pathToFileURL(report).href);
  await page.locator(".front").screenshot({ path: "docs/images/front.png" });

  carpc("examples/side_table.carp", "-o", report);
  await page.goto(pathToFileURL(report).href);
  await page.locator(".portrait").screenshot({ path: "docs/images/piece.png" });
  await page.locator(".detail").first().screenshot({ path: "docs/images/part.png" });
  await page.locator(".build").last().locator(".joining").first().screenshot({ path: "docs/images/assembly.png" });
} finally {
  await browser.close();
  rmSync(scratch, { recursive: true });
}
