import type { Host, SettingDefinition } from "./host.js";

const FOLLOW_WORLD = 0;
const ON = 1;
const LOCAL_CHOICES = { [FOLLOW_WORLD]: "As the world's setting", [ON]: "On", 2: "Off" };

const define =
  (scope: SettingDefinition["scope"]) =>
  <Value extends SettingDefinition["default"]>(
    fallback: Value,
    name: string,
    hint: string,
    choices?: Record<string, string>,
  ): SettingDefinition & { default: Value } => ({
    scope,
    name,
    hint,
    default: fallback,
    ...(choices && { choices }),
  });
const [world, client] = [define("world"), define("client")];

export const SETTINGS = {
  openDelete: world<boolean>(
    false,
    "Anyone may dismiss",
    "Lets players dismiss tokens that they do not own.",
  ),
  alwaysAccept: world<boolean>(
    false,
    "Accept all requests",
    "Applies other users' mutations without asking the owner.",
  ),
  trustOverrides: world<boolean>(
    false,
    "Macros may skip consent",
    "Honours overrides.alwaysAccept from players too.",
  ),
  suppressToast: world<boolean>(
    false,
    "Hide acceptance messages",
    "Says nothing when a request is accepted.",
  ),
  disablePermCheck: world<boolean>(
    false,
    "Skip the permission check",
    "Lets every player spawn and mutate without a game master's consent.",
  ),
  requestTimeout: world<number>(60, "Time to answer", "Seconds that a request waits for another user."),
  alwaysAcceptLocal: client<number>(
    FOLLOW_WORLD,
    "Accept requests to me",
    "Overrides the world's setting for you.",
    LOCAL_CHOICES,
  ),
  suppressToastLocal: client<number>(
    FOLLOW_WORLD,
    "Hide my acceptance messages",
    "Overrides the world's setting for you.",
    LOCAL_CHOICES,
  ),
  showDismissLabel: client<boolean>(true, "Label the Dismiss button", "Shows the word beside the icon."),
  showRevertLabel: client<boolean>(true, "Label the Revert button", "Shows the word beside the icon."),
  dismissButtonScope: client<string>("spawned", "Dismiss button", "Which sheets have it.", {
    spawned: "Tokens that I spawned",
    all: "All tokens",
    disabled: "None",
  }),
  revertButtonBehavior: client<string>(
    "pop",
    "Revert button",
    "What a click does. Shift+click does the other.",
    {
      pop: "Revert the newest mutation",
      menu: "List the mutations",
      disabled: "No button",
    },
  ),
  updateDelay: client<number>(0, "Update delay", "Milliseconds to wait before an actor is updated."),
  debug: client<boolean>(false, "Log messages", "Writes each message between clients to the console."),
};

export function setting<Key extends keyof typeof SETTINGS>(
  host: Host,
  key: Key,
): (typeof SETTINGS)[Key]["default"] {
  return host.settings.get(key) as (typeof SETTINGS)[Key]["default"];
}

/** A world setting, unless this user has overridden it. */
export function localSetting(host: Host, key: "alwaysAccept" | "suppressToast"): boolean {
  const choice = Number(setting(host, `${key}Local`));
  return choice === FOLLOW_WORLD ? setting(host, key) : choice === ON;
}
