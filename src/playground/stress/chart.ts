import uPlot from "uplot";
import "uplot/dist/uPlot.min.css";
import { element } from "../../main/layers/ui/dom.js";

const SAMPLES = 60;
const HEIGHT = 64;
const MUTED = "#a9afc0";

/** The recent values of one measure, with the newest in figures. */
export class Chart {
  readonly #values: (number | null)[] = Array.from({ length: SAMPLES }, () => null);
  readonly #times = this.#values.map((_, index) => index);
  readonly #latest = element("span", {}, "–");
  readonly #figure: HTMLElement;
  readonly #plot: uPlot;

  constructor(
    parent: HTMLElement,
    label: string,
    private readonly unit: string,
    color: string,
  ) {
    const caption = element("figcaption", {}, element("span", {}, label), this.#latest);
    this.#figure = parent.appendChild(element("figure", { className: "chart", ariaLabel: label }, caption));
    const options: uPlot.Options = {
      width: 300,
      height: HEIGHT,
      padding: [6, 0, 6, 0],
      legend: { show: false },
      cursor: { show: false },
      scales: { x: { time: false }, y: { range: (_plot, _min, max) => [0, Math.max(max * 1.1, 1)] } },
      axes: [
        { show: false },
        {
          size: 36,
          space: 18,
          gap: 2,
          stroke: MUTED,
          font: "10px system-ui",
          ticks: { show: false },
          grid: { stroke: "#333846", width: 1 },
        },
      ],
      series: [{}, { stroke: color, fill: `${color}33`, width: 1.5, points: { show: false } }],
    };
    this.#plot = new uPlot(options, [this.#times, this.#values], this.#figure);
  }

  add(value: number): void {
    this.#values.shift();
    this.#values.push(value);
    this.#latest.textContent = `${value.toFixed(value < 10 ? 2 : 0)} ${this.unit}`;
    const width = this.#figure.clientWidth;
    if (width === 0) return;
    if (width !== this.#plot.width) this.#plot.setSize({ width, height: HEIGHT });
    this.#plot.setData([this.#times, this.#values]);
  }
}
