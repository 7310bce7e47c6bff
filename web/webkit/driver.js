// A WebDriver client for WebKitGTK. Playwright drives only its own build of WebKit, which Debian does not have.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";

const PATIENCE_MS = 60_000;
const ELEMENT = "element-6066-11e4-a52e-4f735466cecf";
export const KEYS = { enter: "\uE007", right: "\uE014", selectAll: "\uE009a\uE000" };

/** Tries `attempt` until it does not throw. When patience runs out, its last error is the failure. */
export async function eventually(attempt) {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await pause(50);
    }
  }
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

async function request(method, url, body) {
  const signal = AbortSignal.timeout(PATIENCE_MS);
  const response = await fetch(url, { method, body: JSON.stringify(body), signal });
  const { value } = await response.json();
  if (!response.ok) throw new Error(`${value.error}: ${value.message} (${url} ${JSON.stringify(body)})`);
  return value;
}

export class Browser {
  /** Needs a display. Each browser starts with nothing stored. */
  async start() {
    const port = await freePort();
    this.home = mkdtempSync(join(tmpdir(), "bigstep-webkit-"));
    const folders = { XDG_CACHE_HOME: this.home, XDG_CONFIG_HOME: this.home, XDG_DATA_HOME: this.home };
    // In a process group of its own, so that the browser and its helpers can be ended with it.
    this.driver = spawn("WebKitWebDriver", ["--host=127.0.0.1", `--port=${port}`], {
      detached: true,
      stdio: ["ignore", "ignore", "inherit"],
      env: { ...process.env, ...folders },
    });
    await once(this.driver, "spawn");
    const address = `http://127.0.0.1:${port}`;
    await eventually(() => request("GET", `${address}/status`));
    const { sessionId, capabilities } = await request("POST", `${address}/session`, { capabilities: {} });
    this.address = `${address}/session/${sessionId}`;
    this.version = capabilities.browserVersion;
    await this.post("window/rect", { width: 1280, height: 900 });
  }

  /** Works even if the page hangs. */
  end() {
    if (this.driver?.pid) {
      try {
        process.kill(-this.driver.pid, "SIGKILL");
      } catch (error) {
        if (error.code !== "ESRCH") throw error;
      }
    }
    if (this.home) rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
    this.driver = this.home = undefined;
  }

  post(command, body = {}) {
    return request("POST", `${this.address}/${command}`, body);
  }

  /** What `action` returns when it is called in the page. */
  evaluate(action, ...args) {
    return this.post("execute/sync", { script: `return (${action})(...arguments)`, args });
  }

  /** Waits for an element, given by CSS or, if it starts with a slash, by XPath. */
  async find(selector) {
    const using = selector.startsWith("/") ? "xpath" : "css selector";
    return (await eventually(() => this.post("element", { using, value: selector })))[ELEMENT];
  }

  async click(selector) {
    await this.post(`element/${await this.find(selector)}/click`);
  }

  async keys(selector, text) {
    await this.post(`element/${await this.find(selector)}/value`, { text });
  }
}
