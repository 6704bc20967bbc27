/** Line drawings in a 24 × 24 box, as SVG path data: the same ones serve the page and the canvas. */
export const ICONS = {
  doorClosed: "M7 20V4h10v16M4 20h16M14 12v1",
  doorOpen: "M7 20V4h10v16M4 20h3M17 20h3M7 4l6 2v16l-6-2",
  lock: "M6 11h12v9H6zM8.5 11V8a3.5 3.5 0 0 1 7 0v3M12 15v1.5",
  light: "M9 17c0-3-3-4-3-8a6 6 0 0 1 12 0c0 4-3 5-3 8zM10 21h4",
  moon: "M19 14.5A8 8 0 1 1 9.5 5a7 7 0 0 0 9.5 9.5z",
  combat: "M4 4l13 13M20 4L7 17M14 19l5-5M5 14l5 5M17 17l3 3M7 17l-3 3",
  target: "M12 5a7 7 0 1 0 .01 0M12 2v6M12 16v6M2 12h6M16 12h6",
  hide: "M2 12c5-8 15-8 20 0c-5 8-15 8-20 0zM12 9.5a2.5 2.5 0 1 0 .01 0M4 21L20 3",
  eye: "M2 12c5-8 15-8 20 0c-5 8-15 8-20 0zM12 9.5a2.5 2.5 0 1 0 .01 0",
  ghost: "M5 21V11a7 7 0 0 1 14 0v10l-3.5-3l-3.5 3l-3.5-3zM9.5 10v2M14.5 10v2",
  mound: "M2 10h5c2-5 8-5 10 0h5M12 12v8M9 17l3 3l3-3",
  wing: "M4 19C5 10 11 5 21 4c0 4-2 6-5 7l2 1c-2 3-4 4-7 4zM4 19l8-8",
  float: "M12 4a4.5 4.5 0 1 0 .01 0M7 17h10M3 21h18",
  settings: "M4 7h9M17 7h3M4 17h3M11 17h9M15 5a2 2 0 1 0 .01 0M9 15a2 2 0 1 0 .01 0",
  star: "M12 3l2.5 6.5L21 12l-6.5 2.5L12 21l-2.5-6.5L3 12l6.5-2.5z",
  trash: "M4 7h16M9 7V4h6v3M6 7l1 13h10l1-13",
  close: "M6 6l12 12M18 6L6 18",
  skull: "M8 21v-4a8 8 0 1 1 8 0v4zM9 10v2M15 10v2M12 18v3",
  sleep: "M4 11h8l-8 9h8M14 4h6l-6 7h6",
  fall: "M12 3v13M7 11l5 5l5-5M4 21h16",
  drop: "M12 3c3 5 6 8 6 12a6 6 0 0 1-12 0c0-4 3-7 6-12z",
  flask: "M9 3h6M10 3v6l-6 11h16L14 9V3M7 15h10",
  fire: "M12 3c1 5 6 6 6 12a6 6 0 0 1-12 0c0-2 1-4 2-5l2 3c2-3 2-6 2-10z",
  shield: "M12 3l8 3c0 8-3 12-8 15c-5-3-8-7-8-15z",
  net: "M9 3L7 21M17 3l-2 18M3 9h18M3 15h18",
} as const;

export type IconName = keyof typeof ICONS;

/** The effects that the HUD offers. They go by the paths of Foundry's own icons, so an export shows them there. */
export const STATUS_EFFECTS: ReadonlyMap<string, { label: string; icon: IconName; color: string }> = new Map([
  ["icons/svg/skull.svg", { label: "Dead", icon: "skull", color: "#ffffff" }],
  ["icons/svg/sleep.svg", { label: "Asleep", icon: "sleep", color: "#9fb8ff" }],
  ["icons/svg/falling.svg", { label: "Prone", icon: "fall", color: "#e0c9a0" }],
  ["icons/svg/blind.svg", { label: "Blind", icon: "hide", color: "#d0d0d0" }],
  ["icons/svg/invisible.svg", { label: "Invisible", icon: "ghost", color: "#c9b8ff" }],
  ["icons/svg/mole.svg", { label: "Burrowing", icon: "mound", color: "#c9a27a" }],
  ["icons/svg/wing.svg", { label: "Flying", icon: "wing", color: "#bfe6ff" }],
  ["icons/svg/wingfoot.svg", { label: "Hovering", icon: "float", color: "#bfe6ff" }],
  ["icons/svg/net.svg", { label: "Restrained", icon: "net", color: "#d8b070" }],
  ["icons/svg/blood.svg", { label: "Bleeding", icon: "drop", color: "#ff6b6b" }],
  ["icons/svg/poison.svg", { label: "Poisoned", icon: "flask", color: "#8be07a" }],
  ["icons/svg/fire.svg", { label: "Burning", icon: "fire", color: "#ffa94d" }],
  ["icons/svg/shield.svg", { label: "Shielded", icon: "shield", color: "#7ad7ff" }],
]);
