// The list of trials: the search, and the verdicts, which are fetched one by one.
import { $, $$, on, page } from "./dom.js";
import { ask } from "./server.js";

const plain = (text) => text.toLowerCase().replaceAll("ё", "е");

function filter() {
  const words = plain($("#search")?.value ?? "").split(/\s+/);
  for (const item of $$("#trials > li")) {
    item.hidden = !words.every((word) => plain($(".entry", item).textContent).includes(word));
  }
}

let isSumming = false;

async function sumUp() {
  if (isSumming) return;
  isSumming = true;
  try {
    for (let item; (item = $("[data-unsummed]")); ) {
      const file = encodeURIComponent(item.dataset.unsummed);
      const found = await (await ask("summary", null, `${page().query}&file=${file}`)).json();
      delete item.dataset.unsummed;
      for (const key of ["vessel", "date", "said"]) $(`[data-${key}]`, item).textContent = found[key] ?? "";
      $("[data-said]", item).className = `mark ${found.verdict}`;
      filter();
    }
  } finally {
    isSumming = false;
  }
}

on("input", ({ target }) => target.id === "search" && filter());
on("drawn", () => {
  filter();
  sumUp();
});
sumUp();
