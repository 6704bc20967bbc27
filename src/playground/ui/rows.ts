import { element } from "../../main/layers/ui/dom.js";

export interface Row {
  node: HTMLElement;
  refresh(): void;
}

/** A list that keeps each item's row, so that a control in it keeps the focus and what is being typed. */
export class Rows<Item> {
  readonly node: HTMLElement;
  #rows = new Map<Item, Row>();

  constructor(
    className: string,
    private readonly create: (item: Item) => Row,
  ) {
    this.node = element("ul", { className });
  }

  nodeOf(item: Item): HTMLElement | undefined {
    return this.#rows.get(item)?.node;
  }

  show(items: readonly Item[]): void {
    const rows = new Map(items.map((item) => [item, this.#rows.get(item) ?? this.create(item)]));
    for (const [item, { node }] of this.#rows) if (!rows.has(item)) node.remove();
    [...rows.values()].forEach(({ node, refresh }, index) => {
      const there = this.node.children.item(index);
      if (there !== node) this.node.insertBefore(node, there);
      refresh();
    });
    this.#rows = rows;
  }
}
