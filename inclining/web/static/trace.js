// Tracing a body plan. This file knows only pixels: the server turns them into the ship's figures.
import { byId, on, page } from "./dom.js";
import { ask, edit } from "./server.js";

const DRAG = 4; // px on the screen: a press that moves further is no click
const ZOOM = 1.25;

let dialog, canvas, file, picture;
let view = { scale: 1, x: 0, y: 0 }; // a pixel of the picture stands on the canvas at (x, y) + scale × its place
let marks = []; // the four known points of the grid
let clicks = []; // of the section being traced
let added = []; // the sections saved since this was opened, for Undo
let overlay = { points: [], curves: [] };
let busy = false;

const part = (name) => byId(`trace-${name}`);
const typed = () => marks.map((pixel, n) => ({ pixel, y: part(`y${n + 1}`).value, z: part(`z${n + 1}`).value }));
const isMarked = () => marks.length === 4 && typed().every(({ y, z }) => y.trim() && z.trim());

function tell(words, tone = "needed") {
  const next = !picture ? "load" : marks.length < 4 ? "mark" : isMarked() ? "click" : "type";
  Object.assign(part("says"), { textContent: words || dialog.dataset[next], className: `remark ${tone}` });
}

on("click", async ({ target }) => {
  if (!target.closest("#trace-open")) return;
  const owner = `${page().trial} ${document.documentElement.lang}`;
  if (dialog?.dataset.owner !== owner) {
    const html = await (await ask("trace")).text();
    dialog?.remove();
    document.body.insertAdjacentHTML("beforeend", html);
    [dialog, canvas, picture, marks, clicks] = [byId("trace"), part("canvas"), null, [], []];
    dialog.dataset.owner = owner;
    wire();
  }
  added = [];
  dialog.showModal();
  refresh();
});

function wire() {
  // The page's own listeners must not take these fields for the trial's.
  for (const name of ["change", "input", "keydown", "paste", "focusin", "focusout"]) dialog.addEventListener(name, (event) => event.stopPropagation());
  dialog.addEventListener("keydown", (event) => {
    if ((event.ctrlKey || event.metaKey) && event.code === "KeyZ" && !event.target.matches("input")) event.preventDefault(), undo();
    else if (event.key === "Enter" && event.target === part("x")) add();
  });
  dialog.addEventListener("change", ({ target }) => {
    if (target === part("file") && target.files.length) ([file, part("page").value] = [target.files[0], 1]), (target.value = "");
    if (target === part("file") || target === part("page")) load();
    else if (target !== part("x")) refresh();
  });
  part("add").onclick = add;
  part("undo").onclick = undo;
  part("close").onclick = () => dialog.close();
  part("in").onclick = () => zoom(ZOOM ** 2, canvas.clientWidth / 2, canvas.clientHeight / 2);
  part("out").onclick = () => zoom(ZOOM ** -2, canvas.clientWidth / 2, canvas.clientHeight / 2);
  canvas.addEventListener("wheel", (event) => (event.preventDefault(), zoom(ZOOM ** -Math.sign(event.deltaY), ...within(event))), { passive: false });
  canvas.onpointerdown = press;
  new ResizeObserver(paint).observe(canvas);
}

function within({ clientX, clientY }) {
  const { left, top } = canvas.getBoundingClientRect();
  return [clientX - left, clientY - top];
}

async function load() {
  if (!file) return;
  if (file.size > Number(dialog.dataset.largest)) return tell(dialog.dataset.too_large, "fault");
  const body = new FormData();
  body.append("file", file);
  body.append("page", part("page").value);
  part("pages").hidden = !/\.pdf$/i.test(file.name);
  const response = await ask("trace/picture", body);
  if (!response.ok) return tell((await response.json()).message, "fault");
  const fresh = await createImageBitmap(await response.blob()).catch(() => null);
  if (!fresh) return tell(dialog.dataset.unreadable, "fault");
  [picture, marks, clicks, added] = [fresh, [], [], []];
  const scale = Math.min(canvas.clientWidth / picture.width, canvas.clientHeight / picture.height);
  view = { scale, x: 0, y: 0 };
  refresh();
}

function zoom(factor, x, y) {
  factor = Math.min(Math.max(view.scale * factor, 0.02), 30) / view.scale;
  view = { scale: view.scale * factor, x: x - (x - view.x) * factor, y: y - (y - view.y) * factor };
  paint();
}

function press(down) {
  if (!picture || down.button) return;
  const [start, before] = [within(down), view];
  let dragged = false;
  canvas.setPointerCapture(down.pointerId);
  canvas.onpointermove = (move) => {
    const [dx, dy] = within(move).map((value, axis) => value - start[axis]);
    dragged ||= Math.hypot(dx, dy) > DRAG;
    if (dragged) (view = { ...before, x: before.x + dx, y: before.y + dy }), paint();
  };
  canvas.onpointerup = () => {
    canvas.onpointermove = canvas.onpointerup = null;
    if (dragged) return;
    const pixel = [(start[0] - view.x) / view.scale, (start[1] - view.y) / view.scale];
    if (marks.length < 4) return part(`y${marks.push(pixel)}`).focus(), refresh();
    clicks.push(pixel);
    part("add").focus();
    paint();
  };
}

// Runs an edit of the trial, and returns what the page had to say against it.
async function change(action) {
  busy = true;
  byId("message").hidden = true;
  await edit(action).finally(() => (busy = false));
  const said = byId("message").hidden ? "" : byId("message-text").textContent;
  byId("message").hidden = true;
  return said;
}

async function add() {
  if (busy) return;
  if (!isMarked()) return tell("", "fault");
  const [x, pixels, before] = [part("x").value, clicks, page().version];
  if (!x.trim() || !pixels.length) return tell(dialog.dataset.needs_x, "fault");
  const said = await change({ op: "trace", text: JSON.stringify({ marks: typed(), x, pixels }) });
  if (page().version === before) return tell(said || dialog.dataset.unsaved, "fault");
  added.push({ x, pixels });
  [clicks, part("x").value] = [[], ""];
  await refresh(dialog.dataset.saved);
}

// Takes back the last click, or else the last section, whose points can then be mended; or else the last mark.
async function undo() {
  if (busy) return;
  if (clicks.length) return clicks.pop(), paint();
  if (added.length) {
    ({ x: part("x").value, pixels: clicks } = added.pop());
    await change({ op: "undo" });
  } else marks.pop();
  refresh();
}

async function refresh(done = "") {
  overlay = { points: [], curves: [] };
  if (!picture || !isMarked()) return tell(), paint();
  const response = await ask("trace/overlay", { marks: typed() });
  const answer = await response.json();
  if (response.ok) overlay = answer;
  dialog.dataset.curves = overlay.curves.length;
  tell(answer.message || done, answer.message ? "fault" : "needed");
  paint();
}

function paint() {
  const [pen, ratio] = [canvas.getContext("2d"), devicePixelRatio];
  [canvas.width, canvas.height] = [canvas.clientWidth * ratio, canvas.clientHeight * ratio];
  if (!picture) return;
  pen.scale(ratio, ratio);
  pen.drawImage(picture, view.x, view.y, picture.width * view.scale, picture.height * view.scale);
  const shown = ([x, y]) => [view.x + x * view.scale, view.y + y * view.scale];
  const stroke = (colour, width, draw) => (Object.assign(pen, { strokeStyle: colour, lineWidth: width }), pen.beginPath(), draw(), pen.stroke());
  const ring = (point, colour, radius) => stroke(colour, 2, () => pen.arc(...shown(point), radius, 0, 2 * Math.PI));
  for (const curve of overlay.curves) stroke("#0b5cad", 1.5, () => curve.forEach((point) => pen.lineTo(...shown(point))));
  for (const point of overlay.points) ring(point, "#0b5cad", 3);
  for (const point of clicks) ring(point, "#d01515", 4);
  Object.assign(pen, { font: "bold 16px sans-serif", fillStyle: "#14602f" });
  marks.forEach((point, n) => (ring(point, "#14602f", 7), pen.fillText(n + 1, shown(point)[0] + 9, shown(point)[1] - 9)));
}
