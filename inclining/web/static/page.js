// Sends what is typed to the server, and lays the server's page over this one. No trial is understood here.
import { morph } from "./morph.js";

const PAUSE = 500; // ms of rest before a field is saved while it is still being typed in
const PULSE = 2500; // ms between two questions whether the server is there and the file unchanged
const $ = (selector, within = document) => within.querySelector(selector);
const $$ = (selector, within = document) => [...within.querySelectorAll(selector)];
const page = () => $("#page").dataset;

let version = page().version; // of the file that this tab builds on
let waiting = []; // edits not yet sent
let sent = null; // edits whose answer has not come; they are sent again unchanged
let saving = null; // the promise of the saving in progress
let turn = 0; // grows with every edit, so that a page drawn before it is not shown after it
let typing = null; // { field, unsaved, timer, amend }: the field that has been typed in since it took the focus
let trouble = ""; // "gone", "restarted" or "locked": why nothing is being saved
let told = false; // the surveyor knows already that the file is not this tab's version

// ---- The server

async function ask(route, body, query = page().query) {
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
  if (trouble !== "locked") setTrouble("");
  return response;
}

class Trouble extends Error {}
addEventListener("unhandledrejection", (event) => event.reason instanceof Trouble && event.preventDefault());

function setTrouble(kind, detail = "") {
  const words = kind ? `${$("#status").dataset[kind]} ${detail}` : "";
  trouble = kind;
  if ($("#trouble").textContent !== words) $("#trouble").textContent = words;
  showStatus();
  return new Trouble(kind);
}

function showStatus() {
  const status = $("#status");
  const state = trouble ? "unsaved" : sent || waiting.length || typing?.unsaved ? "saving" : "saved";
  status.className = state;
  status.textContent = page().trial || trouble ? status.dataset[state] : "";
}

function say({ message, kept }) {
  if (!message) return;
  $("#message-text").textContent = message;
  $("#message-restore").hidden = !kept;
  $("#message-restore").dataset.edit = JSON.stringify({ op: "restore", text: kept });
  $("#message").hidden = false;
}

// The offer to bring back a version stays until it is answered.
function hideMessage() {
  if ($("#message-restore").hidden) $("#message").hidden = true;
}

function edit(...changes) {
  waiting.push(...changes);
  turn += 1;
  return save().then(() => draw());
}

function save() {
  saving ??= sendAll().finally(() => (saving = null));
  return saving;
}

async function sendAll() {
  while (sent || waiting.length) {
    // Undo and redo go alone, since each is a step of its own.
    const alone = waiting.findIndex(({ op }) => op === "undo" || op === "redo");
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
    setTrouble("");
    say(answer);
  }
}

async function check() {
  const asked = turn;
  const answer = await (await ask("check", { version })).json();
  if (asked !== turn || saving) return false;
  say(answer);
  told ||= Boolean(answer.version) && answer.version !== version;
  return told;
}

let drawing = null; // the promise of the drawing in progress
let wanted = null; // { query, arrive } of the page that is to be shown next

function draw(query, arrive) {
  if (query !== undefined || !wanted) wanted = { query, arrive };
  drawing ??= drawWanted().finally(() => (drawing = null));
  return drawing;
}

async function drawWanted() {
  document.body.setAttribute("aria-busy", "true");
  try {
    while (wanted) {
      await save();
      const [asked, goal] = [turn, wanted];
      const response = await ask("./", null, goal.query);
      if (!response.ok) return say(await response.json());
      const fresh = new DOMParser().parseFromString(await response.text(), "text/html");
      const next = $("#page", fresh).dataset;
      if (next.trial && next.trial === page().trial && next.version !== version && !told) await check();
      if (asked !== turn || goal !== wanted) continue;
      [wanted, version, told] = [null, next.version, false];
      show(fresh, goal);
    }
  } finally {
    document.body.removeAttribute("aria-busy");
    $$("[inert]").forEach((element) => (element.inert = false));
  }
}

function show(fresh, { query, arrive }) {
  const [before, focused] = [$("main").id, document.activeElement];
  morph($("#page"), $("#page", fresh), typing?.field);
  Object.assign($("#status").dataset, $("#status", fresh).dataset);
  $$("#message button").forEach((button) => (button.textContent = fresh.getElementById(button.id).textContent));
  document.title = fresh.title;
  document.documentElement.lang = fresh.documentElement.lang;
  const moved = $("main").id !== before;
  history[moved && arrive !== "back" ? "pushState" : "replaceState"](null, "", `?${page().query}`);
  showStatus();
  if (moved) scrollTo(0, 0);
  const arrived = query !== undefined && arrive === "card";
  // A button that has done its work may be gone, and the keyboard must go on from somewhere.
  if (moved || arrived || !focused.isConnected) {
    const first = $("[data-first]") ?? $("h1");
    first.focus({ preventScroll: moved || !arrived });
    first.select?.();
  }
}

function go(query, arrive) {
  commit();
  return draw(query, arrive);
}

setInterval(async () => {
  if (saving || drawing) return;
  if (sent || waiting.length || wanted || (await check())) await draw();
}, PULSE);

// A restarted server has a new token. The tab that it opens passes the token on to the older ones.
const tabs = new BroadcastChannel("inclining");
tabs.postMessage({ path: location.pathname, folder: page().folder });
tabs.onmessage = ({ data }) => {
  if (data.folder !== page().folder || data.path === location.pathname) return;
  history.replaceState(null, "", `${data.path}?${page().query}`);
  draw();
};

addEventListener("popstate", () => go(location.search.slice(1), "back"));
addEventListener("beforeunload", (event) => {
  commit();
  if (sent || waiting.length) event.preventDefault();
});

// ---- Fields

function editOf(field) {
  const text = field.type === "checkbox" ? String(field.checked) : field.value;
  const { place, setting } = field.dataset;
  if ("whole" in field.dataset) return { op: "text", text };
  return place ? { op: "set", place: JSON.parse(place), text } : { op: "setting", name: setting, text };
}

const isSaved = (field) => field.matches?.("[data-place], [data-setting], [data-whole]");

function commit() {
  if (!typing?.unsaved) return;
  const { field, timer, amend } = typing;
  clearTimeout(timer);
  Object.assign(typing, { unsaved: false, amend: true });
  // The move that the card proposes is written down with the first reading, unless another was typed.
  const proposed = $$("[data-proposed]");
  proposed.forEach((one) => delete one.dataset.proposed);
  const also = field.closest(".readings") ? proposed.map(editOf) : [];
  edit(...also, { ...editOf(field), amend });
}

function release() {
  commit();
  typing = null;
}

document.addEventListener("input", ({ target: field }) => {
  if (typing?.field !== field) {
    release();
    typing = { field };
  }
  if (!isSaved(field)) return;
  typing.unsaved = true;
  clearTimeout(typing.timer);
  addSpareRow(field);
  showStatus();
  if (field.matches("select, [type=radio], [type=checkbox]")) release();
  // Half a reading or half a line of TOML would raise a false alarm, and a field is often emptied only to be filled again.
  else if (field.value.trim() && !field.closest(".card, [data-whole]")) typing.timer = setTimeout(commit, PAUSE);
});

document.addEventListener("focusout", ({ target }) => typing?.field === target && release());

// A table has no room for a hint to each column, so that of the column in use stands under it.
document.addEventListener("focusin", ({ target }) => {
  const hint = target.matches("td > [data-place]") && $(".hint.column", target.closest(".grid"));
  if (hint) hint.dataset.hint = document.getElementById(target.getAttribute("aria-labelledby").split(" ")[0]).title;
});

// The next empty row must be there at once, before the server has answered.
function addSpareRow(field) {
  const row = field.closest("tr.spare");
  if (!row) return;
  const spare = row.cloneNode(true);
  const place = JSON.parse(row.dataset.row);
  const at = place.length - 1;
  const [from, to] = [row.id, row.id.replace(/\d+$/, place[at] + 1)];
  for (const element of [spare, ...$$("*", spare)]) {
    for (const name of ["id", "aria-labelledby", "aria-describedby"]) {
      if (element.hasAttribute(name)) element.setAttribute(name, element.getAttribute(name).replaceAll(from, to));
    }
    for (const name of ["row", "place"].filter((one) => element.dataset[one])) {
      const moved = JSON.parse(element.dataset[name]);
      moved[at] += 1;
      element.dataset[name] = JSON.stringify(moved);
    }
    if (element.dataset.place) element.value = "";
  }
  $("th", spare).textContent = Number($("th", row).textContent) + 1;
  row.classList.remove("spare");
  row.parentNode.append(spare);
}

const fieldsIn = (within) => $$("input:not([type=file]), select, textarea", within).filter((one) => one.offsetParent);

function focusOn(field) {
  field?.focus();
  field?.select?.();
}

function onEnter(field) {
  const card = field.closest(".card");
  if (field.closest(".advice")) return $("button", field.closest("details")).focus();
  const fields = fieldsIn(card ?? $("main"));
  const next = fields[fields.indexOf(field) + 1];
  if (next || !card) return next ? focusOn(next) : commit();
  $("#card-next").click();
}

document.addEventListener("keydown", (event) => {
  const { target, key, code } = event;
  const row = target.closest("tr[data-row]");
  if ((event.ctrlKey || event.metaKey) && ["KeyZ", "KeyY"].includes(code) && !typing && page().trial) {
    act({ op: code === "KeyY" || event.shiftKey ? "redo" : "undo" });
  } else if (key === "Escape") {
    hideMessage();
  } else if (key === "Enter" && target.matches("input, select") && !target.form) {
    onEnter(target);
  } else if (row && event.altKey && (key === "Delete" || key === "Insert")) {
    act({ op: key === "Delete" ? "remove" : "insert", place: JSON.parse(row.dataset.row) });
  } else if (row && target.matches("input") && (key === "ArrowUp" || key === "ArrowDown")) {
    const rows = $$("tr[data-row]", row.parentNode);
    const other = rows[rows.indexOf(row) + (key === "ArrowUp" ? -1 : 1)];
    if (other) focusOn(fieldsIn(other)[fieldsIn(row).indexOf(target)]);
  } else return;
  event.preventDefault();
});

document.addEventListener("paste", (event) => {
  const row = event.target.closest?.("tr[data-row]");
  const text = event.clipboardData.getData("text/plain");
  if (!row || !/[\t\n]/.test(text.trim())) return;
  event.preventDefault();
  const fields = fieldsIn(row);
  const place = JSON.parse(row.dataset.row);
  const columns = fields.slice(fields.indexOf(event.target)).map((one) => JSON.parse(one.dataset.place).slice(place.length));
  act({ op: "paste", place, columns, text });
});

// ---- Buttons, links and files

// Rows may move, so such an edit waits for a server that can show where they went.
function act(change, query) {
  release();
  if (trouble) return $("#trouble").focus();
  hideMessage();
  edit(change);
  if (query !== undefined) draw(query, "card");
}

document.addEventListener("click", (event) => {
  const control = event.target.closest("a[href], button");
  if (!control || event.ctrlKey || event.metaKey) return;
  const { edit: change, from, then, open, download, pick } = control.dataset;
  if (control.id.startsWith("message-")) $("#message").hidden = true;
  if (change) act({ ...JSON.parse(change), ...(from && { text: document.getElementById(from).value }) }, then);
  else if (open) start(JSON.parse(open));
  else if (download) fetchFile(download);
  else if (pick) document.getElementById(pick).click();
  else if (control.getAttribute("href")?.startsWith("?")) {
    const card = control.closest("#quay") && $(".card");
    release();
    hideMessage();
    if (card) card.inert = true; // or a quick hand would type the next reading over this one
    go(control.search.slice(1), card && "card");
  } else return;
  event.preventDefault();
});

async function start(request) {
  const answer = await (await ask("open", request)).json();
  $("#message").hidden = true;
  say(answer);
  if (answer.query) await go(answer.query);
}

document.addEventListener("submit", (event) => {
  event.preventDefault();
  start(Object.fromEntries(new FormData(event.target)));
});

document.addEventListener("change", async ({ target }) => {
  if (target.type !== "file" || !target.files.length) return;
  const body = new FormData();
  for (const file of target.files) body.append("file", file);
  const size = [...target.files].reduce((sum, file) => sum + file.size, 0);
  target.value = "";
  // The server would hang up on such a request, and so seem to have gone.
  if (size > Number($("#status").dataset.largest)) return say({ message: $("#status").dataset.oversize });
  const answer = await (await ask("upload", body)).json();
  if (!answer.names) say(answer);
  else if (target.dataset.then) act({ ...JSON.parse(target.dataset.then), text: answer.names[0] });
  else await start({ file: answer.trial });
});

async function fetchFile(what) {
  release();
  await save();
  const response = await ask("download", null, `${page().query}&what=${what}`);
  if (!response.ok) return say(await response.json());
  const link = document.createElement("a");
  link.download = decodeURIComponent(response.headers.get("Content-Disposition").split("''").pop());
  link.href = URL.createObjectURL(await response.blob());
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

showStatus();
$("[data-first]")?.focus({ preventScroll: true });
