/// <reference lib="dom" />
/** The lines between the panes, which a pointer or the arrow keys move. */
import { box } from "../dom.js";
import { savedSetting, saveSetting } from "../storage.js";

/** Each sets a percentage in page.css, and starts at its `aria-valuenow`. */
const SPLITTERS = [
  { id: "columns", keys: ["ArrowLeft", "ArrowRight"], isUpright: true },
  { id: "rows", keys: ["ArrowUp", "ArrowDown"], isUpright: false },
];

const LEAST = 15;
const STEP = 5;

export function enableSplitters(): void {
  const panes = box("panes");
  for (const { id, keys, isUpright } of SPLITTERS) {
    const splitter = box(id);
    const move = (percent: number): void => {
      const kept = Math.min(100 - LEAST, Math.max(LEAST, percent)).toFixed(1);
      panes.style.setProperty(`--${id}`, `${kept}%`);
      splitter.ariaValueNow = kept;
      saveSetting("panes", { ...savedSetting("panes"), [id]: kept });
    };
    move(Number(savedSetting("panes")[id]) || Number(splitter.ariaValueNow));
    splitter.onpointerdown = (event) => {
      event.preventDefault();
      splitter.setPointerCapture(event.pointerId);
    };
    splitter.onpointermove = ({ pointerId, clientX, clientY }) => {
      if (!splitter.hasPointerCapture(pointerId)) return;
      const { left, top, width, height } = panes.getBoundingClientRect();
      move(100 * (isUpright ? (clientX - left) / width : (clientY - top) / height));
    };
    splitter.onkeydown = ({ key }) => {
      if (keys.includes(key))
        move(Number(splitter.ariaValueNow) + (key === keys[0] ? -STEP : STEP));
    };
  }
}
