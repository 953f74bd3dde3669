// The card at the quay. It turns to the next step at once, so that no key waits for the server.
import { $, $$, byId, focusOn, on, page } from "./dom.js";
import { proposals, release } from "./fields.js";
import { draw, edit } from "./server.js";

const declined = new Set(); // ids of the fields whose proposals were rubbed out
let isOwnMove = false; // a move was typed that the cards sent ahead know nothing of

const stepOf = (query) => Number(new URLSearchParams(query).get("at"));

// "Go on" leaves only a card that has something on it. With `later`, the move alone is written down.
export function turn(query, later) {
  const card = $(".card");
  release();
  const isBlank = $$("input", card).every((field) => !field.value.trim() || "proposed" in field.dataset);
  if (isBlank && !later) return focusOn($("[data-first]", card));
  const taken = proposals(card);
  if (taken.length) edit(...taken);
  card.replaceWith(cardFor(stepOf(query)));
  $("#quay").classList.remove("halted");
  page().query = query;
  history.replaceState(null, "", `?${query}`);
  focusOn($(".card [data-first]"));
  draw(query);
}

function cardFor(step) {
  const template = $("#blank-card");
  const blank = Number(template.dataset.blank);
  const holder = document.createElement("div");
  holder.innerHTML = template.innerHTML.replace(/\d{6}/g, (n) => (Math.abs(n - blank) > 2 ? n : n - blank + step));
  const card = holder.firstElementChild;
  const known = JSON.parse(template.dataset.ahead).find(({ at }) => at === step);
  if (!known) return card;
  const isStale = known.proposed && isOwnMove;
  for (const field of $$("input", card)) {
    const id = field.id.replace("card-", "");
    field.value = isStale ? "" : (known.values[id] ?? "");
    field.toggleAttribute("data-proposed", !isStale && id === known.proposed);
    field.toggleAttribute("data-first", id === known.first);
  }
  if (!isStale) $(".move", card).textContent = known.move;
  return card;
}

on("typed", ({ detail: field }) => {
  if (!field.closest(".moves")) return;
  isOwnMove = true;
  if ("proposed" in field.dataset) declined.add(field.id);
  delete field.dataset.proposed;
});

on("drawn", () => {
  isOwnMove = false;
  for (const field of [...declined].map(byId).filter((one) => one && "proposed" in one.dataset)) {
    if (field !== document.activeElement) field.value = "";
    delete field.dataset.proposed;
    $("#move").textContent = $(".card").dataset.tell;
  }
  for (const id of declined) if (!byId(id)) declined.delete(id);
});
