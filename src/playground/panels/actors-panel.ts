import type { Actor, User } from "../../main/documents/index.js";
import { element } from "../../main/layers/ui/dom.js";
import { countOf } from "../../scene/limits.js";
import { giveControlledTokens, placeActor } from "../cast.js";
import { openPlayerWindow } from "../player-window.js";
import { changesOf, type Playground } from "../playground.js";
import { button, heading, iconButton, note, row } from "../ui/controls.js";

function actorItem({ tabletop }: Playground, actor: Actor, owners: string[]): HTMLElement {
  const ondragstart = (event: DragEvent): void =>
    event.dataTransfer?.setData("text/plain", JSON.stringify({ type: "Actor", id: actor.id }));
  return element(
    "li",
    { draggable: true, ondragstart },
    element("span", {}, actor.name, element("small", {}, owners.join(", "))),
    button("Place", () => placeActor(tabletop, actor), { ariaLabel: `Place ${actor.name}` }),
  );
}

function playerItem({ tabletop, messages }: Playground, player: User): HTMLElement {
  const give = async (): Promise<void> => {
    const count = await giveControlledTokens(tabletop, player);
    messages.notice(
      count > 0 ? `${player.name} was given ${countOf(count, "token")}.` : "Select a token first.",
    );
  };
  return element(
    "li",
    {},
    element("span", {}, player.name),
    button("Give selected", give, { ariaLabel: `Give selected tokens to ${player.name}` }),
    iconButton("screen", "", `Open a window for ${player.name}`, () => openPlayerWindow(player)),
  );
}

export function mountActorsPanel(section: HTMLElement, playground: Playground): void {
  const { users, actors } = playground.tabletop.world;
  const [actorList, playerList] = [0, 1].map(() => element("ul", { className: "list" }));
  section.append(
    note("Drag an actor onto the map, or place it in the middle of the view."),
    actorList,
    heading("Players"),
    note("A player sees through the tokens they own."),
    playerList,
    row(button("Add a player", () => users.create({ name: `Player ${users.size}` }))),
  );

  // Each list is rebuilt only when its text changes, so that a button in it keeps the focus.
  const fill = (list: HTMLElement, items: HTMLElement[], ids: string[]): void => {
    const key = JSON.stringify([ids, items.map((item) => item.textContent)]);
    if (list.dataset.key !== key) list.replaceChildren(...items);
    list.dataset.key = key;
  };
  changesOf(playground.tabletop, "Actor", "User").subscribe(() => {
    const players = users.filter((user) => !user.isGM);
    const ownersOf = (actor: Actor): string[] =>
      players.filter((player) => actor.testUserPermission(player, "OWNER")).map(({ name }) => name);
    fill(
      actorList,
      actors.map((actor) => actorItem(playground, actor, ownersOf(actor))),
      actors.map(({ id }) => id),
    );
    fill(
      playerList,
      players.map((player) => playerItem(playground, player)),
      players.map(({ id }) => id),
    );
  });
}
