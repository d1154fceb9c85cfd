"use strict";

const assert = require("node:assert/strict");
const { gzipSync } = require("node:zlib");
const { status, visit } = require("./visit.js");

const isStored = (page) => page.waitForFunction(() => navigator.serviceWorker.controller !== null);
const buildOf = (page) => page.locator("html").getAttribute("data-build");

visit("all files together are at most 2.5 MB gzipped", async ({ host }) => {
  const bytes = [...host.files.values()].reduce((sum, file) => sum + gzipSync(file).length, 0);
  assert.ok(bytes <= 2_500_000, `${bytes} bytes`);
});

visit("it reloads offline, workers included", async ({ page, host }) => {
  await page.goto(host.url);
  await isStored(page);
  host.close();
  await page.goto(`${host.url}?offline#re=0&im=1&zoom=1e20&v=1`);
  await status(page, /Zoom 1.0e20, done, on \d+ worker/);
});

visit("a new build replaces the stored one at the next load", async ({ page, host }) => {
  await page.goto(host.url);
  await isStored(page);
  const old = await buildOf(page);
  for (const [name, content] of [...host.files]) {
    host.files.delete(name);
    host.files.set(name.replace(old, "next"), /\.(html|js)$/.test(name) ? String(content).replaceAll(old, "next") : content);
  }
  await page.reload();
  await status(page, /done, on \d+ worker/);
  assert.equal(await buildOf(page), "next");
  await page.evaluate(async () => {
    await (await navigator.serviceWorker.ready).update();
    while ((await caches.keys()).some((name) => !name.endsWith("next"))) await new Promise(requestAnimationFrame);
  });
  host.close();
  await page.reload();
  await status(page, /done, on \d+ worker/);
  assert.equal(await buildOf(page), "next");
});

for (const [missing, script] of [
  ["WebGL", "HTMLCanvasElement.prototype.getContext = () => null"],
  ["SIMD", "WebAssembly.validate = () => false"],
]) {
  visit(`without ${missing} it says so`, async ({ page, host }) => {
    await page.addInitScript(script);
    await page.goto(host.url);
    await page.locator("#message", { hasText: missing }).waitFor();
    assert.equal(await page.locator("#curtain").getAttribute("class"), "failed");
  });
}
