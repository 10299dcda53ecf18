// The server that console.sh has started, its clients, and a browser.
import { execFile, spawn } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { chromium } from "playwright-core";

const { INSTALL, SITE, CLIENT_SITE, CHROMIUM } = process.env;
const CALLSIGN = `${INSTALL}/bin/callsign`;
const PATIENCE_MS = 60_000;

export const url = readFileSync(`${SITE}/data/admin.url`, "utf8").trim();
export const token = readFileSync(`${SITE}/data/admin.token`, "utf8").trim();

/** Half a minute of AMR-WB frames in mode 0 (RFC 4867 clause 5.3). */
export const speech = `${CLIENT_SITE}/speech.awb`;
writeFileSync(speech, `#!AMR-WB\n${`\x04${"\0".repeat(17)}`.repeat(1500)}`, "latin1");

/** Runs a command to its end. */
export function callsign(...words) {
  return new Promise((resolve) =>
    execFile(CALLSIGN, words, { timeout: PATIENCE_MS }, (error, out, err) =>
      resolve({ status: error?.code ?? 0, output: out + err }),
    ),
  );
}

/** Starts a terminal client, and gives a function that types lines into it. */
export function client(user) {
  const child = spawn(CALLSIGN, ["client", "--home", CLIENT_SITE, user], { stdio: "pipe" });
  let said = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (said += text));
  process.on("exit", (status) => {
    child.kill("SIGKILL");
    if (status !== 0) console.error(`${user}'s client said:\n${said}`);
  });
  return (...lines) => child.stdin.write(`${lines.join("\n")}\n`);
}

/** A page, and all that it does wrong: errors, pop-ups, breaches of its policy and requests to anywhere else. */
export async function browse() {
  const browser = await chromium.launch({ executablePath: CHROMIUM, args: ["--disable-gpu", "--disable-quic"] });
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  page.setDefaultTimeout(PATIENCE_MS);
  const wrongs = [];
  page.on("pageerror", (error) => wrongs.push(error.message));
  page.on("dialog", (dialog) => wrongs.push(dialog.message()));
  page.on("request", (request) => request.url().startsWith(url) || wrongs.push(request.url()));
  page.on("console", (message) => /status of 40[149]/.test(message.text()) || wrongs.push(message.text()));
  return { browser, page, wrongs };
}
