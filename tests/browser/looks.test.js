"use strict";

const assert = require("node:assert/strict");
const { address, colours, instantly, panelFrames, status, visit } = require("./visit.js");

visit("workers light and texture a deep picture, and a click takes a finished look", async ({ page, host }) => {
  const place = `${host.url}#re=0&im=1&zoom=1e300&palette=808080&relief=0`;
  const shades = async (fields) => {
    await page.goto("about:blank");
    await page.goto(`${place}${fields}&v=2`);
    await status(page, /done/);
    await page.keyboard.press("Escape");
    await panelFrames(page);
    return colours(page);
  };
  // A palette of one grey leaves all shades to the layer.
  const plain = await shades("");
  assert.ok((await shades("&texture=stripes_2_6_1_0")) > plain + 30, "the texture shows");
  assert.ok((await shades("&lighting=125_40_1_0.05_0.4")) > plain + 30, "the light shows");

  await page.keyboard.press("c");
  await panelFrames(page);
  await instantly(page, () => page.mouse.click(665, 132, { delay: 100 }));
  await address(page, ({ texture, palette }) => texture && palette !== "808080");
  await status(page, /done/);
});
