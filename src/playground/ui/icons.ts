import { ICONS } from "../../main/layers/ui/icons.js";

/** SVG path data in a 24 × 24 box. */
export const PAGE_ICONS = {
  open: "M3 19V5h6l2 3h8v3M3 19l3-8h16l-3 8z",
  screen: "M3 5h18v11H3zM8 20h8M12 16v4",
  token: "M12 4a4 4 0 1 0 .01 0M4 21c0-8 16-8 16 0",
  pointer: "M6 3l13 9l-6 1l-3 7z",
  wall: "M3 5h18v14H3zM3 12h18M9 5v7M15 12v7",
  pencil: "M4 20l1-5L16 4l4 4L9 19zM14 6l4 4",
  addLight: "M7 17c0-3-3-4-3-8a6 6 0 0 1 12 0c0 4-3 5-3 8zM8 21h4M20 15v6M17 18h6",
  undo: "M8 4L3 9l5 5M3 9h11a5.5 5.5 0 0 1 0 11H9",
  redo: "M16 4l5 5l-5 5M21 9H10a5.5 5.5 0 0 0 0 11h5",
  fog: "M6 13a4 4 0 0 1 1-7.5a5.5 5.5 0 0 1 10 1a3.3 3.3 0 0 1 1 6.5zM4 17h13M8 21h12",
  grid: "M4 4h16v16H4zM4 9.3h16M4 14.7h16M9.3 4v16M14.7 4v16",
  send: "M3 12h12M10 7l5 5l-5 5M20 5v14",
  pause: "M8 5v14M16 5v14",
  fit: "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5",
  map: "M3 6l6-2l6 2l6-2v14l-6 2l-6-2l-6 2zM9 4v14M15 6v14",
  check: "M10 3a7 7 0 1 0 .01 0M15 15l6 6M7 10l2 2l4-4",
  chart: "M3 13h4l3-8l4 14l3-6h4",
  code: "M8 7l-5 5l5 5M16 7l5 5l-5 5M14 4l-4 16",
  help: "M12 3a9 9 0 1 0 .01 0M9.5 9.5c0-3 5-3 5 0c0 2-2.5 2-2.5 4M12 17v.01",
  hide: ICONS.hide,
  target: ICONS.target,
  light: ICONS.light,
  trash: ICONS.trash,
  close: ICONS.close,
} as const;

export type PageIcon = keyof typeof PAGE_ICONS;
