import { Hooks } from "./hooks.js";

let nextId = 0;

function element(tag, className, properties = {}) {
  return Object.assign(document.createElement(tag), { className }, properties);
}

class Frame extends EventTarget {
  appId = nextId++;
  element;
  minimized = false;

  constructor(readonly options = {}) {
    super();
  }

  get rendered() {
    return Boolean(this.element?.isConnected);
  }

  open(title, width = 400) {
    this.element = element("div", ["application", ...(this.options.classes ?? [])].join(" "), {
      role: "dialog",
    });
    this.element.style.cssText = `position:fixed;left:${20 + (this.appId % 8) * 12}px;top:20px;width:${width}px;padding:8px;background:#ddd`;
    const close = element("button", "close", { ariaLabel: "Close window", onclick: () => this.close() });
    const heading = element("h1", "window-title", { textContent: game.i18n.localize(title ?? "") });
    this.element.append(
      heading,
      close,
      element("menu", "header-controls"),
      element("section", "window-content"),
    );
    document.body.append(this.element);
    if (this.document) this.document.apps[this.appId] = this;
  }

  drawControls(controls) {
    const buttons = controls.map(({ label, name, click }) =>
      element("button", name, { innerHTML: game.i18n.localize(label), onclick: click }),
    );
    this.element.querySelector(".header-controls").replaceChildren(...buttons);
  }

  async close() {
    if (!this.rendered) return this;
    this.element.remove();
    delete this.document?.apps[this.appId];
    this.dispatchEvent(new Event("close"));
    return this;
  }

  async minimize() {
    this.minimized = true;
  }

  async maximize() {
    this.minimized = false;
  }
}

export class ApplicationV2 extends Frame {
  /** Header controls are gathered on opening, and after that only when asked for. */
  async render(options = {}) {
    const isFirst = !this.rendered;
    if (isFirst && options !== true && !options.force) return this;
    const result = await this._renderHTML();
    if (isFirst) this.open(this.options.window?.title, this.options.position?.width);
    if (isFirst || options.window?.controls) {
      const controls = [];
      for (let Class = this.constructor; Class !== Frame; Class = Object.getPrototypeOf(Class)) {
        Hooks.callAll(`getHeaderControls${Class.name}`, this, controls);
      }
      this.drawControls(
        controls.map(({ label, action, onClick }) => ({ label, name: action, click: onClick })),
      );
    }
    this._replaceHTML(result, this.element.querySelector(".window-content"));
    return this;
  }

  async _renderHTML() {
    return element("form", "");
  }

  _replaceHTML(result, content) {
    content.replaceChildren(result);
  }
}

export class DialogV2 extends ApplicationV2 {
  constructor(options) {
    if (!options.buttons?.length) throw new Error("A dialog needs at least one button.");
    super(options);
  }

  static wait(options) {
    return new Promise((resolve) => {
      const dialog = new this({ ...options, submit: resolve });
      dialog.addEventListener("close", () => resolve(null));
      dialog.render({ force: true });
    });
  }

  async _renderHTML() {
    const form = element("form", "", { innerHTML: this.options.content ?? "" });
    for (const { action, label, callback } of this.options.buttons) {
      const onclick = async () => {
        this.options.submit?.((await callback?.()) ?? action);
        this.close();
      };
      form.append(element("button", action, { type: "button", textContent: label, onclick }));
    }
    return form;
  }
}

export class ActorSheetV2 extends ApplicationV2 {
  document = this.options.document;
  token = this.document.token;
}

/** The old kind of sheet. */
export class ActorSheet extends Frame {
  constructor(readonly document) {
    super();
    this.token = document.token;
  }

  render() {
    if (this.rendered) return this;
    this.open(this.document.name);
    const buttons = [];
    Hooks.callAll("getActorSheetHeaderButtons", this, buttons);
    this.drawControls(buttons.map(({ label, class: name, onclick }) => ({ label, name, click: onclick })));
    return this;
  }
}

/** The old kind of dialog, whose callbacks get jQuery. */
export class Dialog extends Frame {
  constructor(
    readonly data,
    options,
  ) {
    super(options);
  }

  static wait(data) {
    return new Promise((resolve) => {
      const answering = ([key, button]) => [
        key,
        { ...button, callback: (html) => resolve(button.callback?.(html) ?? key) },
      ];
      new this({
        ...data,
        buttons: Object.fromEntries(Object.entries(data.buttons).map(answering)),
      }).render();
    });
  }

  static confirm({ title, content }) {
    const buttons = {
      yes: { label: "Yes", callback: () => true },
      no: { label: "No", callback: () => false },
    };
    return this.wait({ title, content, buttons });
  }

  render() {
    this.open(this.data.title);
    const content = this.element.querySelector(".window-content");
    content.innerHTML = this.data.content ?? "";
    for (const { label, callback } of Object.values(this.data.buttons)) {
      const onclick = () => {
        callback?.(jQuery(content));
        this.close();
      };
      content.append(element("button", "dialog-button", { innerHTML: label, onclick }));
    }
    return this;
  }
}

/** As in Foundry, a message is HTML. */
export const notifications = Object.fromEntries(
  ["info", "warn", "error"].map((level) => [
    level,
    (message) => {
      const item = element("li", `notification ${level}`, { innerHTML: message });
      item.style.cssText = "position:fixed;bottom:0;pointer-events:none;color:#fff";
      document.body.append(item);
    },
  ]),
);
