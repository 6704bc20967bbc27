// Shared by the tests and the benchmark. They run against page.ts.

/** In the page: what happens during a second's worth of display frames, once all is drawn and saved. */
export async function stayIdle() {
  await tabletop.sight.saveFog();
  await tabletop.settled();
  const { messages, frames } = counts;
  const request = requestAnimationFrame;
  let wakeUps = 0;
  window.requestAnimationFrame = (callback) => (wakeUps++, request(callback));
  for (let i = 0; i < 60; i++) await new Promise(request);
  window.requestAnimationFrame = request;
  return { messages: counts.messages - messages, frames: counts.frames - frames + wakeUps };
}

/** In the page: each switch of scene is followed by 200 moves, sent without waiting for any picture. */
async function switchAndMove(switches) {
  for (let i = 0; i < switches; i++) {
    await tabletop.load(generateScene({ kind: "dungeon", seed: i % 2, walls: 120, lights: 4, tokens: 10 }));
    for (const token of tabletop.tokens.placeables) token.control({ releaseOthers: false });
    const wanderers = new Wanderers(tabletop, 1);
    for (let step = 0; step < 20; step++) {
      await wanderers.step({ animate: false });
      await new Promise((resolve) => setTimeout(resolve));
    }
  }
  await tabletop.settled();
}

/** What is held after the first 20 of 50 scene switches, and after them all and their 10,000 moves. */
export async function churn(page) {
  const devtools = await page.context().newCDPSession(page);
  const held = async (switches) => {
    await page.evaluate(switchAndMove, switches);
    const kept = await page.evaluate(() => ({
      ...counts,
      textureBytes: statistics.splice(0).at(-1).textureBytes,
    }));
    await devtools.send("HeapProfiler.collectGarbage");
    return { ...kept, heap: (await devtools.send("Runtime.getHeapUsage")).usedSize };
  };
  const [early, late] = [await held(20), await held(30)];
  await devtools.detach();
  return { early, late, mostDrawing: late.mostDrawing };
}
