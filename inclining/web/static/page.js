// Buttons, links, shortcuts and files. No trial is understood here: server.js morphs the page into the server's.
import { turn } from "./card.js";
import { $, $$, byId, fieldsIn, focusOn, on, page } from "./dom.js";
import { commit, holdKeys, isHolding, onEnter, release } from "./fields.js";
import "./home.js";
import { ask, draw, edit, hideMessage, isUnsaved, quit, save, say, showStatus, state } from "./server.js";
import "./trace.js";

const DOUBLE_CLICK = 400; // ms, for a mouse or a finger whose clicks the browser does not pair

// Rows may move, so such an edit waits for a server that can show where they went.
function act(change, query) {
  release();
  if (state.trouble) return $("#trouble").focus();
  if (isHolding() && change.place && change.op !== "paste") return; // it may name a row that has just moved
  hideMessage();
  holdKeys();
  edit(change);
  if (query !== undefined) draw(query, "card");
}

function follow(link) {
  const query = link.search.slice(1);
  if (["card-next", "card-later"].includes(link.id)) return turn(query, link.id === "card-later");
  release();
  if (state.trouble) return $("#trouble").focus();
  if (unsent?.isConnected) {
    unsent = null;
    return say({ message: $("#status").dataset.unsent });
  }
  hideMessage();
  const toCard = Boolean(link.closest("#quay"));
  if (toCard || /step=shifts/.test(query)) holdKeys();
  draw(query, toCard ? "card" : undefined);
}

// A button's edit may take its text from a field, or an answer from the list beside it.
function answered(change, button, from) {
  if (from) change.text = byId(from).value;
  if (button.previousSibling?.id === "message-answer") change.answers[change.name] = button.previousSibling.value;
  return change;
}

let lastClick = {};

// The second click of a pair would land on whatever has taken the first one's place.
function isSecondClick({ detail, clientX: x, clientY: y, timeStamp: time }, control) {
  const isNear = Math.hypot(x - lastClick.x, y - lastClick.y) < 5 && time - lastClick.time < DOUBLE_CLICK;
  lastClick = detail ? { x, y, time } : {};
  return detail > 1 || (detail === 1 && isNear && !control.matches("#undo, #redo, a"));
}

on("click", (event) => {
  const control = event.target.closest("a[href], button");
  if (!control || event.ctrlKey || event.metaKey) return;
  if (isSecondClick(event, control)) return event.preventDefault();
  const { edit: change, from, then, open, download, pick } = control.dataset;
  if (control.closest("#message")) $("#message").hidden = true;
  if (change) act(answered(JSON.parse(change), control, from), then);
  else if (open) start(JSON.parse(open));
  else if (download) fetchFile(control);
  else if (pick) byId(pick).click();
  else if (control.id === "quit") (release(), quit());
  else if (control.getAttribute("href")?.startsWith("?")) follow(control);
  else return;
  event.preventDefault();
});

on("keydown", (event) => {
  const { target, key, code } = event;
  const row = target.closest("tr[data-row]");
  if ((event.ctrlKey || event.metaKey) && ["KeyZ", "KeyY"].includes(code) && !state.typing && page().trial) {
    act(JSON.parse(document.getElementById(code === "KeyY" || event.shiftKey ? "redo" : "undo").dataset.edit));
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

on("paste", (event) => {
  const row = event.target.closest?.("tr[data-row]");
  const text = event.clipboardData.getData("text/plain");
  if (!row || !/[\t\n]/.test(text.trim())) return;
  event.preventDefault();
  const fields = fieldsIn(row);
  const place = JSON.parse(row.dataset.row);
  const columns = fields.slice(fields.indexOf(event.target)).map((one) => JSON.parse(one.dataset.place).slice(place.length));
  act({ op: "paste", place, columns, text });
});

addEventListener("popstate", () => {
  release();
  draw(location.search.slice(1), "back");
});

addEventListener("beforeunload", (event) => {
  commit();
  if (isUnsaved()) event.preventDefault();
});

// ---- Files

async function start(request, earlier = "") {
  const answer = await (await ask("open", request)).json();
  $("#message").hidden = true;
  say({ ...answer, message: earlier || answer.message });
  if (answer.query) await draw(answer.query);
}

on("submit", (event) => {
  event.preventDefault();
  const { target: form, submitter } = event;
  const answers = Object.fromEntries(new FormData(form, submitter));
  if (form.dataset.edit) act({ ...JSON.parse(form.dataset.edit), how: submitter.value, answers });
  else start({ ...form.dataset, ...answers });
});

// The boxes of a set of limits are saved together, by a button. Leaving them unsaved takes a second click.
let unsent = null;
on("input", ({ target }) => (unsent = target.closest("form[data-edit]")));

on("change", async ({ target }) => {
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
  else await start({ file: answer.trial }, answer.message);
});

async function fetchFile(button) {
  if (button.hasAttribute("aria-busy")) return;
  button.setAttribute("aria-busy", "true");
  try {
    release();
    await save();
    const response = await ask("download", null, `${page().query}&what=${button.dataset.download}`);
    if (!response.ok) return say(await response.json());
    const link = document.createElement("a");
    link.download = decodeURIComponent(response.headers.get("Content-Disposition").split("''").pop());
    link.href = URL.createObjectURL(await response.blob());
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  } finally {
    button.removeAttribute("aria-busy");
  }
}

showStatus();
$("[data-first]")?.focus({ preventScroll: true });
