import { expect, test } from "vitest";

export function dialogTests(table) {
  const dialog = () => table.dialogs(table.player);
  async function show(helper, ...args) {
    await expect.poll(() => dialog().count()).toBe(0);
    const result = table.player.evaluate(([helper, args]) => warpgate[helper](...args), [helper, args]);
    await dialog().waitFor();
    return { result };
  }
  const close = () => table.driver.closeDialog(table.player);

  test.each([
    [{}, [undefined, false, "<b>Spear</b>"]],
    [{ checkedText: true }, [undefined, "", "Spear"]],
  ])("with %j, a radio button gives its label", async (config, inputs) => {
    const radios = ["Axe", "<b>Spear</b>"].map((label) => ({ type: "radio", label, options: "weapon" }));
    const { result } = await show(
      "menu",
      { inputs: [{ type: "header", label: "Arms" }, ...radios], buttons: [{ label: "Take", value: true }] },
      config,
    );
    for (const label of ["Axe", "Spear"]) await dialog().getByText(label).click();
    await table.press(table.player, "Take");
    expect(await result).toEqual({ inputs, buttons: true });
  });

  test("checkboxes give their values, and render can restyle the rows", async () => {
    const choosing = table.player.evaluate(() => {
      const inputs = ["a", "b", "c"].map((value) => ({
        type: "checkbox",
        value,
        label: `<img alt="" width="8" height="8"> ${value}`,
      }));
      const render = (html) => {
        wg.rows = [...html[0].querySelectorAll("tr")].map((row) =>
          [...row.querySelectorAll("th img, td input")].map((node) => node.id),
        );
        html.find("th").css("width", "80%");
      };
      return warpgate.menu({ inputs }, { render });
    });
    for (const id of ["0qd", "2qd"]) await dialog().locator(`[id="${id}"]`).click();
    expect(await dialog().locator("th").first().getAttribute("style")).toContain("80%");
    await table.press(table.player, "Ok");
    expect(await choosing).toEqual({ inputs: ["a", false, "c"], buttons: true });
    expect(await table.player.evaluate(() => wg.rows)).toEqual([
      ["", "0qd"],
      ["", "1qd"],
      ["", "2qd"],
    ]);
  });

  test("dialog gives numbers, and NaN for a blank", async () => {
    const inputs = [
      { type: "info", label: "How many?" },
      { type: "number", label: "Left" },
      { type: "number", label: "Right" },
    ];
    const { result } = await show("dialog", inputs, "Arrows", "Shoot");
    await dialog().getByLabel("Left").pressSequentially("3");
    await table.press(table.player, "Shoot");
    expect(await result).toEqual([undefined, 3, NaN]);
  });

  test("every other input gives its value, and Enter presses the default button", async () => {
    const inputs = [
      { type: "TEXT", label: "Name" },
      { type: "password", label: "Word", options: ["mellon"] },
      { type: "button", label: "Not drawn" },
      { type: "select", label: "Size", options: ["Small", "Large"] },
      {
        type: "select",
        label: "Die",
        options: [{ value: 4 }, { html: "d6", value: { faces: 6 }, selected: true }],
      },
      { type: "checkbox", label: "Silent", options: [true] },
      { type: "radio", label: "North", options: ["way", true], value: 0 },
    ];
    const buttons = [
      { label: "Go", value: "first", default: true },
      { label: "Go", value: "second" },
    ];
    const { result } = await show("menu", { inputs, buttons });
    expect([
      await dialog().locator("tr").count(),
      await dialog().locator(".dialog-buttons button").count(),
    ]).toEqual([6, 2]);
    await dialog().getByLabel("Size").selectOption("Large");
    await dialog().getByLabel("Name").pressSequentially("Ann");
    await table.player.keyboard.press("Enter");
    expect(await result).toEqual({
      inputs: ["Ann", "mellon", undefined, "Large", { faces: 6 }, true, 0],
      buttons: "first",
    });
  });

  test("buttonDialog lays its buttons out in a column and gives the chosen value", async () => {
    const buttons = [
      { label: "Cat", value: { token: 1 } },
      { label: "<i>Owl</i>", value: { token: 2 } },
    ];
    const { result } = await show(
      "buttonDialog",
      { buttons, title: "Familiar", content: "<p>Pick one</p>" },
      "column",
    );
    const [cat, owl] = await Promise.all([0, 1].map((i) => dialog().locator("button").nth(i).boundingBox()));
    expect([owl.x, owl.y > cat.y]).toEqual([cat.x, true]);
    await table.press(table.player, "Owl");
    expect(await result).toEqual({ token: 2 });
  });

  test.each([
    ["menu", {}, { buttons: false }],
    ["dialog", { type: "text", label: "Name" }, false],
    ["buttonDialog", { buttons: [{ label: "Yes", value: 1 }] }, false],
  ])("closing a %s", async (helper, data, expected) => {
    const { result } = await show(helper, data);
    await close();
    expect(await result).toEqual(expected);
  });

  test("a button's callback edits the result, and a close callback replaces it", async () => {
    await expect.poll(() => dialog().count()).toBe(0);
    const ask = () =>
      table.player.evaluate(() => {
        const buttons = [{ label: "Roll", value: 1, callback: (result) => result.buttons++ }];
        return warpgate.menu({ buttons }, { close: (resolve) => resolve("walked away") });
      });
    const pressed = ask();
    await table.press(table.player, "Roll");
    expect(await pressed).toEqual({ inputs: [], buttons: 2 });
    await expect.poll(() => dialog().count()).toBe(0);
    const closed = ask();
    await dialog().waitFor();
    await close();
    expect(await closed).toBe("walked away");
  });
}
