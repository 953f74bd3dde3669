// Typing in fields and tables: when a value is saved, and where a key takes the focus.
import { $, $$, announce, byId, fieldsIn, focusOn, on } from "./dom.js";
import { edit, showStatus, state } from "./server.js";

const PAUSE = 500; // ms of rest before a field is saved while it is still being typed in

export function editOf(field) {
  const text = field.type === "checkbox" ? String(field.checked) : field.value;
  const { place, setting } = field.dataset;
  if ("whole" in field.dataset) return { op: "text", text };
  return place ? { op: "set", place: JSON.parse(place), text } : { op: "setting", name: setting, text };
}

const isSaved = (field) => field.matches?.("[data-place], [data-setting], [data-whole]");

// A card's proposal is saved with whatever is typed on that card: what is shown is what is kept.
export function proposals(card) {
  const fields = card ? $$("[data-proposed]", card) : [];
  fields.forEach((field) => delete field.dataset.proposed);
  return fields.map(editOf);
}

export function commit() {
  if (!state.typing?.unsaved) return;
  const { field, timer, amend } = state.typing;
  clearTimeout(timer);
  Object.assign(state.typing, { unsaved: false, amend: true });
  edit(...(field.value.trim() ? proposals(field.closest(".card")) : []), { ...editOf(field), amend });
}

export function release() {
  commit();
  state.typing = null;
}

on("input", ({ target: field }) => {
  if (state.typing?.field !== field) {
    release();
    state.typing = { field };
  }
  if (!isSaved(field)) return;
  state.typing.unsaved = true;
  clearTimeout(state.typing.timer);
  addSpareRow(field);
  showStatus();
  announce("typed", field);
  if (field.matches("select, [type=radio], [type=checkbox]")) release();
  // Half a reading or half a line of TOML would raise a false alarm, and a field is often emptied only to be filled again.
  else if (field.value.trim() && !field.closest(".card, [data-whole]")) state.typing.timer = setTimeout(commit, PAUSE);
});

on("focusout", ({ target }) => state.typing?.field === target && release());
on("drawn", () => state.typing && !state.typing.field.isConnected && release());

// A table has no room for a hint to each column, so that of the column in use stands under it.
on("focusin", ({ target }) => {
  const hint = target.matches("td > [data-place]") && $(".hint.column", target.closest(".grid"));
  if (hint) hint.dataset.hint = byId(target.getAttribute("aria-labelledby").split(" ")[0]).title;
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
  if (!byId(to)) row.parentNode.append(spare); // a redraw may have called this row the spare one again
}

export function onEnter(field) {
  if (field.form) return $("button", field.form).click();
  if (field.closest(".advice")) return $("button", field.closest("details")).focus();
  const card = field.closest(".card");
  const fields = fieldsIn(card ?? $("main"));
  const next = fields[fields.indexOf(field) + 1];
  if (next) focusOn(next);
  else if (card) $("#card-next").click();
  else commit();
}

// ---- Keys typed while the fields are about to move are held, and typed once they have.

let held = null; // { keys, id }: the keys with the field that each was meant for, and the field at first

export const isHolding = () => Boolean(held);

export function holdKeys() {
  held ??= { keys: [], id: document.activeElement.id };
}

on(
  "keydown",
  (event) => {
    const { key, ctrlKey, metaKey, altKey, shiftKey, target } = event;
    if (!held || ctrlKey || metaKey || altKey || !(key.length === 1 || ["Enter", "Tab", "Backspace"].includes(key))) return;
    held.keys.push({ key, shiftKey, id: target.id });
    event.preventDefault();
    event.stopImmediatePropagation();
  },
  true,
);

on("drawn", () => {
  let { keys, id: last } = held ?? { keys: [] };
  held = null;
  for (const [index, { key, shiftKey, id }] of keys.entries()) {
    if (held) return held.keys.push(...keys.slice(index)); // one of these keys has moved the fields again
    if (id !== last && byId(id)?.matches("input, textarea")) byId(id).focus();
    last = id;
    const field = document.activeElement;
    const fields = fieldsIn($("main"));
    if (!field.matches("input, select, textarea")) continue;
    if (key === "Enter" && !field.matches("textarea")) onEnter(field);
    else if (key === "Tab") focusOn(fields[fields.indexOf(field) + (shiftKey ? -1 : 1)]);
    else if (key === "Backspace") document.execCommand("delete");
    else document.execCommand("insertText", false, key === "Enter" ? "\n" : key);
  }
});
