// Uses the console as an operator would.
import assert from "node:assert/strict";
import { appendFileSync, copyFileSync, writeFileSync } from "node:fs";
import { browse, callsign, client, speech, token, url } from "./stage.js";

const { INSTALL, SITE } = process.env;
const [ann, ben, cat] = ["ann", "ben", "cat"].map(client);
const { browser, page, wrongs } = await browse();

const see = (text, within = "body") => page.locator(within).getByText(text).first().waitFor();
const shoot = (name) => page.screenshot({ path: `target/console/${name}.png` });
const press = (name) => page.getByRole("button", { name, exact: true }).first().click();
const follow = (name) => page.locator("main").getByRole("link", { name, exact: true }).first().click();

async function open(section) {
  await page.getByRole("navigation", { name: "Sections" }).getByRole("link", { name: section }).click();
  await page.locator("header [aria-current]", { hasText: section }).waitFor();
}

async function confirm(name) {
  await page.getByRole("dialog").getByRole("button", { name }).click();
  await page.getByRole("dialog").waitFor({ state: "detached" });
}

async function order(name) {
  await press(name);
  await confirm(name);
}

async function signsInByKeyboard() {
  await page.goto(url);
  await page.getByLabel("Token").pressSequentially("wrong\n");
  await see("The server refused that token.");
  await shoot("sign-in");
  await page.keyboard.type(`${token}\n`);
  await see("of 100,000 users logged on");
}

async function findsOneOfManyUsers() {
  await open("Users");
  await see("<img src=x onerror=alert(1)>");
  await press("Next");
  await see("51–100 of 100,000");
  await page.keyboard.type("/user099994");
  await see(/^1$/, "h1");
  await page.keyboard.press("Tab");
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  await see("sip:user099994@example.org", "dl");
}

async function followsACall() {
  ann("affiliate fire", "activate chief");
  ben("affiliate fire");
  cat("affiliate fire");
  await open("Groups");
  await see("3 of 3");
  await open("Calls");
  ann("call fire --as chief", `play ${speech}`);
  await follow("ann → fire");
  await see("as chief", ".talking");
  await page.locator(".roster li").nth(2).waitFor();
  await page.getByRole("button", { name: /^INVITE +to sip:ben/ }).click();
  await see("m=audio", "aside");
  await see("mcptt-calling-user-id", "aside");
  await shoot("call");
  await page.emulateMedia({ colorScheme: "dark" });
  await shoot("call-dark");
  await page.emulateMedia({ colorScheme: "light" });
  const chosen = page.url();
  await page.keyboard.press("ArrowDown");
  await page.waitForURL((now) => now.href !== chosen);
}

async function hidesCredentials() {
  await follow("ben");
  await page.getByRole("button", { name: /^401/ }).first().click();
  await page.keyboard.press("ArrowDown");
  await see("Authorization: (hidden)", "aside");
  await shoot("user");
}

async function givesOrders() {
  await open("Overview");
  ben("emergency");
  await see("1 group is in an emergency");
  await see("Cancel emergency");
  await shoot("overview");
  await order("Cancel emergency");
  await page.locator("#alerts a").waitFor({ state: "detached" });
  await order("End call");
  await see("No calls to show.");

  ben("call cat --emergency");
  await see("1 pair of users is in a private emergency");
  await shoot("private-emergency");
  await order("Cancel emergency");
  await page.locator("#alerts a").waitFor({ state: "detached" });
  await order("End call");
  await see("No calls to show.");

  await open("Users");
  await see("Logged on", "table");
  await shoot("users");
  await follow("ben");
  await see(", seen ", "dl");
  await see("Notified at", "table");
  await shoot("subscriptions");
  await order("De-affiliate");
  await see("Not affiliated to any group.");

  await open("Groups");
  await press("Regroup");
  await page.keyboard.type("incident");
  await page.keyboard.press("Tab");
  await page.keyboard.type("fire, nowhere\n");
  await see("nowhere", "dialog .failure");
  await shoot("regroup");
  await page.getByLabel("Constituent groups").fill("fire, medics");
  await confirm("Regroup");
  await follow("incident");
  await order("Remove");
}

async function showsPolicies() {
  cat("call chief");
  await open("Decisions");
  await see("Allow", "table");
  await shoot("decisions");

  writeFileSync(`${SITE}/deploy/organisation.jar`, "not a jar");
  await open("Policies");
  await see("organisation.jar", "#alerts");
  await page.getByLabel("Policy point").selectOption("alias-resolution");
  await page.getByLabel("alias", { exact: true }).fill("sip:chief@example.org");
  await page.getByLabel("requester", { exact: true }).fill("sip:dan@example.org");
  await press("Explain");
  await see("is not in organisation fire");
  await shoot("policies");
  await order("Roll back");
  await page.locator("#alerts p").waitFor({ state: "detached" });

  await open("Aliases");
  await follow("chief");
  await order("Deactivate");
  await see("Nobody holds it.");
  await open("Messages");
  await see("NOTIFY", ".ladder");
  await shoot("messages");
}

async function commandsShowTheSame() {
  const expect = async (status, pattern, ...words) => {
    const result = await callsign(...words);
    assert.match(result.output, pattern);
    assert.equal(result.status, status);
  };
  const question = ["alias-resolution", "alias=sip:chief@example.org", "requester=sip:dan@example.org"];
  await expect(0, /^outcome: deny$/m, "policy", "explain", SITE, ...question);
  await expect(1, /^callsign: .*none\.jar/, "policy", "rollback", SITE, "none.jar");
  await expect(1, /^callsign: no server is running/, "status", INSTALL);

  await open("Policies");
  copyFileSync(`${INSTALL}/policies/org.callsign.examples.idle.jar`, `${SITE}/deploy/organisation.jar`);
  await see("ringing", "table");
  await expect(0, /^bundle: org.callsign.examples.organisation$/m, "policy", "rollback", SITE, "organisation.jar");

  appendFileSync(`${SITE}/site.yaml`, "misspelt: true\n");
  await see("misspelt", "#alerts");
  await expect(0, /^status: degraded$[^]*misspelt[^]*^ {2}users: 100000$/m, "status", SITE);
}

try {
  const steps = [signsInByKeyboard, findsOneOfManyUsers, followsACall, hidesCredentials, givesOrders, showsPolicies];
  for (const step of [...steps, commandsShowTheSame]) {
    await step();
    console.log(`ok ${step.name}`);
  }
  assert.deepEqual(wrongs, []);
} catch (error) {
  console.error(error, wrongs);
  await shoot("failure");
  process.exitCode = 1;
}
await browser.close();
process.exit();
