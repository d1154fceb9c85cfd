"use strict";

const assert = require("node:assert/strict");
const { PHONE, address, colours, instantly, nextFrame, panelFrames, status, visit } = require("./visit.js");

visit(
  "a phone chooses the Burning Ship, enters a Julia set, drags its c and goes back",
  async ({ page, host, context }) => {
    const session = await context.newCDPSession(page);
    const touch = (type, touchPoints) => session.send("Input.dispatchTouchEvent", { type, touchPoints });
    /** With one point, it is a tap. */
    async function stroke(...points) {
      await instantly(page, async () => {
        for (const [index, [x, y]] of points.entries()) {
          await touch(index === 0 ? "touchStart" : "touchMove", [{ x, y }]);
          await nextFrame(page);
        }
        await touch("touchEnd", []);
      });
      await panelFrames(page);
    }
    const [formulaButton, shipTile, inset, backButton] = [[106, 607], [140, 380], [96, 505], [222, 505]];

    await page.goto(host.url);
    await status(page, /done/);
    await stroke(formulaButton);
    await stroke(shipTile);
    await stroke(formulaButton);
    await status(page, /^Burning Ship. Zoom .*, done/);
    const ship = await address(page, ({ formula }) => formula === "burning-ship");
    assert.ok(ship.mirror, "it is upright");

    await page.keyboard.press("j");
    await stroke([180, 320]);
    await stroke(inset);
    await status(page, /^Julia set of Burning Ship. Zoom .*, done/);
    const entered = await address(page, ({ julia }) => julia);
    assert.equal(entered.julia, `${ship.re}_${ship.im}`);

    await stroke(inset, [106, 505], [116, 505], [126, 505]);
    const dragged = await address(page, ({ julia }) => julia !== entered.julia);
    assert.ok(Math.abs(parseFloat(dragged.julia) - ship.re - 1 / ship.zoom) < 0.03, "a quarter of the inset's height");
    await status(page, /done/);
    assert.ok((await colours(page)) > 3000);

    await stroke(backButton);
    assert.deepEqual(await address(page, ({ julia }) => !julia), ship);
  },
  PHONE,
);

visit("a link to a typed formula opens at 1e300, and keeps its text", async ({ page, host }) => {
  await page.goto(`${host.url}#formula=${encodeURIComponent("z^2 + c + 0 sin(z)")}&re=0&im=1&zoom=1e300&v=3`);
  await status(page, /^Typed formula. Zoom 1.0e300, done, on \d+ worker/);
  assert.ok((await colours(page)) > 3000);
  await page.keyboard.press("h");
  const home = await address(page, ({ zoom }) => zoom < 10);
  assert.deepEqual([home.formula, home.v], ["z^2 + c + 0 sin(z)", "3"]);
});
