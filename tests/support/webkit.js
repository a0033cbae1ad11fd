// WebKitGTK, driven by WebDriver, since Playwright drives only a WebKit of its own.

import { expect } from "@playwright/test";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";

const KEYS = { Control: "\uE009", Enter: "\uE007", Escape: "\uE00C", PageDown: "\uE00F", End: "\uE010", ArrowRight: "\uE014" };

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** Gives the few methods of a Playwright page that the walks use, and `close`. */
export async function launchWebKit(driverPath) {
  // It has no headless mode, so it gets a screen of its own.
  const screen = spawn("Xvfb", ["-displayfd", "1", "-screen", "0", "1440x900x24", "-nolisten", "tcp"], { stdio: ["ignore", "pipe", "ignore"] });
  const [display] = await once(screen.stdout, "data");
  const port = await freePort();
  const env = { ...process.env, DISPLAY: `:${String(display).trim()}`, WEBKIT_DISABLE_COMPOSITING_MODE: "1" };
  const driver = spawn(driverPath, [`--port=${port}`], { env, stdio: "ignore" });
  const stop = () => [driver, screen].forEach((child) => child.kill());

  async function send(path, body, method = "POST") {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, { method, body: JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${path}: ${value.error} ${value.message}`);
    return value;
  }

  let session;
  try {
    await expect(() => send("/status", undefined, "GET")).toPass();
    session = `/session/${(await send("/session", { capabilities: {} })).sessionId}`;
    await send(`${session}/window/rect`, { width: 1400, height: 880 });
  } catch (error) {
    stop();
    throw error;
  }

  /** Holds these keys down in turn, and lets them go. */
  const chord = (keys) => [...keys.map((value) => ({ type: "keyDown", value })), ...keys.toReversed().map((value) => ({ type: "keyUp", value }))];
  const strike = (actions) => send(`${session}/actions`, { actions: [{ type: "key", id: "keyboard", actions }] });
  return {
    goto: (url) => send(`${session}/url`, { url }),
    evaluate: (task, argument = null) => send(`${session}/execute/sync`, { script: `return (${task})(arguments[0])`, args: [argument] }),
    click: (selector) =>
      expect(async () => {
        const element = await send(`${session}/element`, { using: "css selector", value: selector });
        await send(`${session}/element/${Object.values(element)[0]}/click`, {});
      }).toPass(),
    keyboard: {
      press: (keys) => strike(chord(keys.replace("ControlOrMeta", "Control").split("+").map((key) => KEYS[key] ?? key))),
      type: (text) => strike([...text].flatMap((key) => chord([key]))),
    },
    close: () => send(session, undefined, "DELETE").finally(stop),
  };
}
