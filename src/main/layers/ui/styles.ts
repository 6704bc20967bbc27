/** For the shadow root that holds the HUD and the sheets. It ships as code, so a page needs no style sheet. */
export const STYLES = `
:host { position: absolute; inset: 0; pointer-events: none; color-scheme: dark; }
* { box-sizing: border-box; }
[hidden] { display: none !important; }
dialog, .hud { font: 14px/1.4 system-ui, sans-serif; color: #e8eaf0; }
button, input, select {
  font: inherit; color: inherit; background: #2a2e39; border: 1px solid #4a5061; border-radius: 6px;
  min-height: 32px; padding: 4px 8px; pointer-events: auto; accent-color: #f5a742;
}
button { cursor: pointer; padding: 4px 14px; }
button:hover { border-color: #f5a742; }
:focus-visible { outline: 2px solid #f5a742; outline-offset: 1px; }
button.primary, button[aria-pressed="true"], button[aria-expanded="true"] {
  background: #f5a742; border-color: #f5a742; color: #1b1407; font-weight: 600;
}
button.danger { background: #b23b3b; border-color: #b23b3b; color: #fff; }
button.icon { width: 34px; height: 34px; padding: 5px; flex: none; }
svg { display: block; fill: none; stroke: currentColor; stroke-width: 1.8; stroke-linecap: round; stroke-linejoin: round; }

dialog {
  pointer-events: auto; width: min(500px, 100vw - 16px); max-width: none; max-height: none; padding: 0;
  background: #1b1e26; border: 1px solid #4a5061; border-radius: 10px; box-shadow: 0 12px 40px #000a;
}
dialog::backdrop { background: #0005; }
form { display: flex; flex-direction: column; max-height: calc(100dvh - 32px); }
header, footer { display: flex; gap: 8px; align-items: center; padding: 10px 14px; }
header { border-bottom: 1px solid #333846; }
footer { border-top: 1px solid #333846; justify-content: end; }
h2 { flex: 1; margin: 0; font-size: 16px; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
p { margin: 14px; }
p[role="alert"] { color: #ff9c9c; margin-block: 8px; }
.fields { overflow-y: auto; padding: 0 14px 14px; }
.presets { display: flex; flex-wrap: wrap; gap: 4px; margin-top: 14px; }
.presets button { padding-inline: 8px; font-size: 13px; }
fieldset {
  display: grid; grid-template-columns: repeat(auto-fill, minmax(135px, 1fr)); gap: 8px 10px; align-items: end;
  min-width: 0; margin: 14px 0 0; padding: 0; border: 0;
}
legend { padding: 0 0 4px; color: #f5a742; font-size: 12px; font-weight: 600; text-transform: uppercase; letter-spacing: .05em; }
label { display: grid; gap: 2px; }
label > span { color: #b4b9c8; font-size: 13px; }
label > input, label > select { width: 100%; min-width: 0; }
label.image { grid-column: 1 / -1; grid-template-columns: 1fr auto; gap: 2px 6px; }
label.image > span { grid-column: 1 / -1; }
label.checkbox { grid-template-columns: 18px 1fr; gap: 6px; align-items: center; }

.hud { position: absolute; }
.hud > div { position: absolute; display: flex; gap: 4px; }
.hud .left, .hud .right { flex-direction: column; top: 50%; translate: 0 -50%; }
.hud .top, .hud .bottom { left: 50%; translate: -50% 0; }
.hud .left { right: calc(100% + 6px); }
.hud .right { left: calc(100% + 6px); }
.hud .top { bottom: calc(100% + 6px); }
.hud .bottom { top: calc(100% + 6px); }
.hud .effects {
  display: grid; z-index: 1; grid-template-columns: repeat(3, auto); top: 50%; left: 50%; translate: -50% -50%;
  padding: 4px; background: #1b1e26; border-radius: 8px;
}
.hud .statuses { grid-template-columns: auto; }
.hud .statuses button { display: flex; gap: 6px; align-items: center; width: auto; height: 32px; padding-inline: 6px 10px; }
.hud .statuses svg { width: 20px; }
.hud input { width: 56px; text-align: center; }
.hud button, .hud input { box-shadow: 0 2px 6px #0008; }
`;
