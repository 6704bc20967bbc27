import { auditTime, startWith } from "rxjs";
import { type Actor, type User, playersOf } from "../../main/documents/index.js";
import { confirm, element } from "../../main/layers/ui/dom.js";
import { choosePicture, nameOfFile } from "../../main/layers/ui/pictures.js";
import { countOf } from "../../scene/limits.js";
import { changesOf, type Playground } from "../playground.js";
import { openTv } from "../tv/tv-controls.js";
import {
  button,
  checkbox,
  heading,
  iconButton,
  nameInput,
  note,
  type Option,
  optionOf,
  row,
  select,
  setOptions,
  setText,
} from "../ui/controls.js";
import { type Row, Rows } from "../ui/rows.js";
import { addActor, artOf, renameActor, setActorArt } from "./actors.js";
import { acceptPictures, storeTokenArt } from "./art.js";
import { placeActor } from "./placing.js";
import {
  addPlayer,
  deletePlayer,
  giveActor,
  giveToken,
  holdingsOf,
  ownersOf,
  takeActorBack,
} from "./players.js";

const NOBODY = "";
const SEVERAL = " ";

function label(node: HTMLElement, text: string): void {
  node.ariaLabel = node.title = text;
}

async function setOwner(actor: Actor, id: string): Promise<void> {
  const player = actor.world.users.get(id);
  const others = ownersOf(actor).filter((owner) => owner !== player);
  await Promise.all([
    ...others.map((owner) => takeActorBack(actor, owner)),
    player && giveActor(actor, player),
  ]);
}

/** Shows an actor's stored art, or else its initial. */
function showArt(node: HTMLElement, actor: Actor): void {
  const src = artOf(actor) ?? "";
  const blob = actor.world.images.get(src);
  if (!blob) node.replaceChildren([...actor.name][0] ?? "");
  else if (node.dataset.src !== src) {
    const image = element("img", { src: URL.createObjectURL(blob), alt: "", draggable: false });
    image.onload = image.onerror = () => URL.revokeObjectURL(image.src);
    node.replaceChildren(image);
  }
  node.dataset.src = blob ? src : "";
}

function actorRow({ tabletop }: Playground, actor: Actor): Row {
  const { world } = actor;
  const setArt = async (file?: File): Promise<unknown> =>
    file && setActorArt(actor, await storeTokenArt(world, file));
  const art = button("", async () => setArt(await choosePicture()), { className: "art", draggable: true });
  const name = nameInput((text) => renameActor(actor, text));
  const owner = select("", (id) => setOwner(actor, id));
  const place = button("Place", () => placeActor(tabletop, actor));
  const remove = iconButton("trash", "", "", async () => {
    const question = `Delete ${actor.name}? Its tokens stay on their maps, and belong to no player.`;
    if (await confirm(document.body, question, "Delete")) await actor.delete();
  });
  const ondragstart = (event: DragEvent): void =>
    event.dataTransfer?.setData("text/plain", JSON.stringify({ type: "Actor", id: actor.id }));
  const node = element("li", { ondragstart }, art, element("div", {}, name.node, owner), place, remove);
  acceptPictures(
    node,
    () =>
      ([file]) =>
        setArt(file),
  );
  return {
    node,
    refresh() {
      const owners = ownersOf(actor);
      const options: Option[] = [[NOBODY, "No player"], ...playersOf(world).map(optionOf)];
      if (owners.length > 1) options.push([SEVERAL, owners.map((each) => each.name).join(", ")]);
      setOptions(owner, options, owners.length > 1 ? SEVERAL : (owners[0]?.id ?? NOBODY));
      showArt(art, actor);
      name.value = actor.name;
      label(name.node, `Name of ${actor.name}`);
      label(art, `Choose art for ${actor.name}`);
      label(owner, `Player of ${actor.name}`);
      label(place, `Place ${actor.name}`);
      label(remove, `Delete ${actor.name}`);
    },
  };
}

function holdingRow(player: User, actor: Actor): Row {
  const name = element("span");
  const takeBack = iconButton("close", "", "", () => takeActorBack(actor, player));
  return {
    node: element("li", {}, name, takeBack),
    refresh() {
      const text = actor.token?.name || actor.name;
      setText(name, text);
      label(takeBack, `Take ${text} back from ${player.name}`);
    },
  };
}

function playerRow(playground: Playground, player: User): Row {
  const { tabletop, messages } = playground;
  const name = nameInput((text) => player.update({ name: text }));
  const holdings = new Rows<Actor>("chips", (actor) => holdingRow(player, actor));
  const give = button("Give selected", async () => {
    const tokens = tabletop.tokens.controlled.map(({ document }) => document);
    await Promise.all(tokens.map((token) => giveToken(token, player)));
    messages.notice(
      tokens.length > 0
        ? `${player.name} was given ${countOf(tokens.length, "token")}.`
        : "Select a token first.",
    );
  });
  const open = iconButton("screen", "", "", () => openTv(playground, player.id));
  const remove = iconButton("trash", "", "", async () => {
    if (!(await confirm(document.body, `Delete ${player.name}? Their tokens stay.`, "Delete"))) return;
    if (tabletop.user === player) await tabletop.viewAs(null);
    await deletePlayer(player);
  });
  return {
    node: element("li", {}, element("div", {}, name.node), give, open, remove, holdings.node),
    refresh() {
      name.value = player.name;
      holdings.show(holdingsOf(player));
      label(name.node, `Name of ${player.name}`);
      label(give, `Give selected tokens to ${player.name}`);
      label(open, `Open a window for ${player.name}`);
      label(remove, `Delete ${player.name}`);
    },
  };
}

export function mountActorsPanel(section: HTMLElement, playground: Playground): void {
  const { world } = playground.tabletop;
  const actors = new Rows<Actor>("list cast", (actor) => actorRow(playground, actor));
  const players = new Rows<User>("list cast", (player) => playerRow(playground, player));
  const mayEdit = checkbox("They may edit size, sight and light", (isOn) => {
    const update = ({ id }: User): object => ({ _id: id, "permissions.TOKEN_SIGHT": isOn });
    return world.users.updateDocuments(world.users.filter(({ isGM }) => !isGM).map(update));
  });
  const refresh = (): void => {
    mayEdit.value = world.users.contents.every((user) => user.can("TOKEN_SIGHT"));
    // The newest comes first, where it is seen without scrolling.
    actors.show(world.actors.contents.reverse());
    players.show(playersOf(world));
  };
  const startNaming = <Item>(rows: Rows<Item>, item: Item): void => {
    refresh();
    const input = rows.nodeOf(item)?.querySelector("input");
    input?.focus();
    input?.select();
  };
  const addFromPictures = async (files: File[]): Promise<void> => {
    for (const file of files) await addActor(world, nameOfFile(file), await storeTokenArt(world, file));
  };
  acceptPictures(section, () => addFromPictures);
  section.append(
    note("Press Place, or drag an actor's disc onto the map. Click the disc to choose its art."),
    row(
      button("Add an actor", async () => startNaming(actors, await addActor(world, "New actor"))),
      button("Add from a picture…", async () => addFromPictures([(await choosePicture()) ?? []].flat())),
    ),
    actors.node,
    heading("Players"),
    note("Each sees through the tokens they have."),
    players.node,
    mayEdit.node,
    row(button("Add a player", async () => startNaming(players, await addPlayer(world)))),
  );
  changesOf(playground.tabletop, "Actor", "User", "Token", "Scene")
    .pipe(auditTime(50), startWith(null))
    .subscribe(refresh);
}
