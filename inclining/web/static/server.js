// Sends edits to the server in order, and lays the server's page over this one.
import { $, $$, announce, byId, focusOn, page } from "./dom.js";
import { morph } from "./morph.js";

const PULSE = 2500; // ms between two questions whether the server is there and the file unchanged
const REST = 400; // ms without an edit before the slow part of a screen is asked for

export const state = {
  typing: null, // { field, unsaved, timer, amend }: the field that has been typed in since it took the focus
  trouble: "", // "gone", "restarted" or "locked": why nothing is being saved
};
let version = page().version; // of the file that this tab builds on
let waiting = []; // edits not yet sent
let sent = null; // edits whose answer has not come; they are sent again unchanged
let saving = null; // the promise of the saving in progress
let turn = 0; // grows with every edit, so that a page drawn before it is not shown after it
let told = false; // the surveyor knows already that the file is not this tab's version
let drawing = null; // the promise of the drawing in progress
let wanted = null; // { query, arrive, pace } of the page that is to be shown next
let wake = null; // ends the rest before a slow calculation
let changed = []; // ids of the fields and rows that an undo has changed

export const isUnsaved = () => Boolean(sent || waiting.length);

class Trouble extends Error {}
addEventListener("unhandledrejection", (event) => event.reason instanceof Trouble && event.preventDefault());

export async function ask(route, body, query = page().query) {
  let response;
  try {
    const json = body && !(body instanceof FormData);
    response = await fetch(`${route}?${query}`, {
      method: body ? "POST" : "GET",
      headers: json ? { "Content-Type": "application/json" } : {},
      body: json ? JSON.stringify(body) : body,
    });
  } catch {
    throw setTrouble("gone");
  }
  if (response.status === 403) throw setTrouble("restarted");
  if (state.trouble !== "locked") setTrouble("");
  return response;
}

// ---- What the page says

function setTrouble(kind, detail = "") {
  const words = kind ? `${$("#status").dataset[kind]} ${detail}` : "";
  state.trouble = kind;
  if ($("#trouble").textContent !== words) $("#trouble").textContent = words;
  showStatus();
  return new Trouble(kind);
}

export function showStatus() {
  keepUnsaved();
  const status = $("#status");
  const now = state.trouble ? "unsaved" : isUnsaved() || state.typing?.unsaved ? "saving" : "saved";
  status.className = now;
  status.textContent = page().trial || state.trouble ? status.dataset[now] : "";
}

export function say({ message, offers = [], options = [], kept }) {
  if (!message) return;
  $("#message-text").textContent = message;
  $("#message-offers").replaceChildren(...offers.map(buttonFor));
  if (options.length) $("#message-offers").prepend(selectFor(options));
  $("#message").toggleAttribute("data-stays", Boolean(kept));
  $("#message").hidden = false;
}

function selectFor(options) {
  const select = Object.assign(document.createElement("select"), { id: "message-answer" });
  select.setAttribute("aria-labelledby", "message-text");
  select.append(...options.map(([value, label]) => new Option(label, value)));
  return select;
}

function buttonFor({ label, ...request }) {
  const button = Object.assign(document.createElement("button"), { textContent: label });
  for (const [name, value] of Object.entries(request)) button.dataset[name] = JSON.stringify(value);
  return button;
}

// The offer to bring back a version stays until it is answered.
export function hideMessage() {
  if (!("stays" in $("#message").dataset)) $("#message").hidden = true;
}

// ---- Saving

export function edit(...changes) {
  if ($("#message-offers button")) hideMessage(); // an offer is for the trial as it stood
  waiting.push(...changes);
  turn += 1;
  showStatus();
  return draw();
}

// Edits that the server has not taken outlive a reload of the tab.
const shelf = () => `${page().folder}/${page().trial}`;

function keepUnsaved() {
  try {
    if (isUnsaved()) sessionStorage.setItem(shelf(), JSON.stringify({ version, sent, waiting }));
    else sessionStorage.removeItem(shelf());
  } catch {} // a paste too large for the shelf is still sent
}

export function save() {
  saving ??= sendAll().finally(() => (saving = null));
  return saving;
}

async function sendAll() {
  while (isUnsaved()) {
    // A button's work goes alone, so that one Undo takes back just that.
    const alone = waiting.findIndex(({ op }) => op !== "set");
    sent ??= waiting.splice(0, alone < 0 ? waiting.length : alone || 1);
    showStatus();
    const response = await ask("edit", { version, edits: sent });
    const answer = await response.json();
    if (response.status === 423) {
      waiting = [...sent, ...waiting];
      sent = null;
      throw setTrouble("locked", answer.message);
    }
    sent = null;
    version = answer.version ?? version;
    told ||= Boolean(answer.kept);
    changed = answer.changed ?? [];
    if (answer.query) wanted = { query: answer.query };
    setTrouble("");
    say(waiting.length && !answer.kept && answer.offers?.[0]?.edit.op === "undo" ? { message: answer.message } : answer);
  }
}

// Asks whether somebody else has changed the file. An answer that crossed one of this tab's edits is void.
async function check() {
  const asked = turn;
  if (isUnsaved()) return false;
  const answer = await (await ask("check", { version })).json();
  if (asked !== turn) return false;
  say(answer);
  told ||= Boolean(answer.version) && answer.version !== version;
  return told;
}

// ---- Drawing

export function draw(query, arrive) {
  if (query !== undefined || !wanted || wanted.pace) wanted = { query, arrive };
  wake?.();
  if (drawing && isUnsaved()) save(); // what is typed does not wait for a slow calculation
  drawing ??= drawWanted().finally(() => (drawing = null));
  return drawing;
}

async function drawWanted() {
  document.body.setAttribute("aria-busy", "true");
  try {
    while (wanted) {
      await save();
      if (isUnsaved()) continue;
      const [asked, goal] = [turn, wanted];
      const isStale = () => asked !== turn || goal !== wanted;
      const response = await ask("./", null, `${goal.query ?? page().query}&pace=${goal.pace ?? "quick"}`);
      if (!response.ok) {
        wanted = null;
        announce("drawn");
        return say(await response.json());
      }
      const fresh = new DOMParser().parseFromString(await response.text(), "text/html");
      const next = $("#page", fresh).dataset;
      if (!isStale() && next.trial && next.trial === page().trial && next.version !== version && !told) await check();
      if (isStale()) continue;
      [wanted, version, told] = [null, next.version, false];
      show(fresh, goal);
      // The slow part of a screen is worked a piece at a time, whenever the typing rests.
      if ("pending" in page() && !wanted) await new Promise((done) => setTimeout((wake = done), goal.pace ? 0 : REST));
      if ("pending" in page()) wanted ??= { pace: "more" };
    }
  } finally {
    document.body.removeAttribute("aria-busy");
  }
}

function show(fresh, { arrive }) {
  const [before, focused] = [$("main").id, document.activeElement];
  morph($("#page"), $("#page", fresh), state.typing?.field);
  Object.assign($("#status").dataset, $("#status", fresh).dataset);
  $("#message-close").textContent = $("#message-close", fresh).textContent;
  document.title = fresh.title;
  document.documentElement.lang = fresh.documentElement.lang;
  const moved = $("main").id !== before;
  history[moved && arrive !== "back" ? "pushState" : "replaceState"](null, "", `?${page().query}`);
  showStatus();
  if (moved) scrollTo(0, 0);
  // A button that has done its work may be gone, and the keyboard must go on from somewhere.
  if (moved || arrive === "card" || !focused.isConnected) {
    focusOn($("[data-first]") ?? $("h1"), { preventScroll: moved || arrive !== "card" });
  }
  pointAt(changed.splice(0).map(byId).filter(Boolean));
  announce("drawn");
}

function pointAt(elements) {
  for (const element of elements) {
    element.classList.add("changed");
    $$("details").forEach((fold) => (fold.open ||= fold.contains(element)));
  }
  elements[0]?.scrollIntoView({ block: "nearest" });
}

const pulse = setInterval(async () => {
  if (saving || drawing) return;
  if (isUnsaved() || wanted || (await check())) await draw();
}, PULSE);

export async function quit() {
  await save();
  clearInterval(pulse);
  const { message } = await (await ask("quit", {})).json();
  $("#page").replaceChildren(Object.assign(document.createElement("p"), { className: "farewell", textContent: message }));
  $("#message").hidden = $("#status").hidden = true;
}

if (sessionStorage.getItem(shelf())) {
  ({ version, sent, waiting } = JSON.parse(sessionStorage.getItem(shelf())));
  draw();
} else if ("pending" in page()) draw();

// A restarted server has a new token. The tab that it opens passes the token on to the older ones.
const tabs = new BroadcastChannel("inclining");
tabs.postMessage({ path: location.pathname, folder: page().folder });
tabs.onmessage = ({ data }) => {
  if (data.folder !== page().folder || data.path === location.pathname || !$("main")) return;
  history.replaceState(null, "", `${data.path}?${page().query}`);
  draw();
};
