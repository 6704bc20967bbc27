import { type Finding, isLeak, summarize } from "../../scene/check/finding.js";
import { element } from "../dom.js";
import { levelById, viewedLevel } from "../generations.js";
import { text } from "../text.js";

/** Of each severity. More would make the window slow, and mending some brings up the next. */
const MAX_ROWS = 200;

export interface ListState {
  /** Nothing before the first result. */
  findings: readonly Finding[] | undefined;
  /** Why the check failed, if it did. */
  failure: string | undefined;
  /** While the walls are checked or changed, the findings may be out of date. */
  isBusy: boolean;
  canUndo: boolean;
  showsMinor: boolean;
}

export interface ListActions {
  show(finding: Finding): void;
  mend(findings: readonly Finding[]): void;
  undo(): void;
  setShowsMinor(isShown: boolean): void;
}

export function findingsList(state: ListState, actions: ListActions): HTMLElement {
  const { findings = [], failure, isBusy } = state;
  const button = (label: string, onclick: () => void, disabled = isBusy): HTMLElement =>
    element("button", { type: "button", onclick, disabled }, text(`check.${label}`));

  const row = (finding: Finding): HTMLElement => {
    const level = finding.level !== viewedLevel()?.id && levelById(finding.level ?? "")?.name;
    return element(
      "li",
      {},
      element("span", {}, level ? `${level}: ${finding.message}` : finding.message),
      button("show", () => actions.show(finding), false),
      button("mend", () => actions.mend([finding])),
    );
  };
  const section = (some: Finding[], mendAll: string): HTMLElement[] => {
    if (some.length === 0) return [];
    const more = some.length - MAX_ROWS;
    const rest = more > 0 ? [element("li", {}, text("check.more", { count: String(more) }))] : [];
    return [
      button(mendAll, () => actions.mend(some)),
      element("ol", {}, ...some.slice(0, MAX_ROWS).map(row), ...rest),
    ];
  };

  const minor = section(
    findings.filter((finding) => !isLeak(finding)),
    "mendMinor",
  );
  const details = element(
    "details",
    { open: state.showsMinor },
    element("summary", {}, text("check.minor")),
    ...minor,
  );
  details.ontoggle = () => actions.setShowsMinor(details.open);
  const status = failure ?? (isBusy || !state.findings ? text("check.busy") : summarize(findings));
  return element(
    "div",
    { className: "sightgate-check" },
    element("p", { role: "status" }, status),
    ...(state.canUndo ? [button("undo", actions.undo)] : []),
    ...section(findings.filter(isLeak), "mendLeaks"),
    ...(minor.length > 0 ? [details] : []),
  );
}
