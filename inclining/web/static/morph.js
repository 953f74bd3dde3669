// Brings the page on the screen to the server's, in place, so that the focus and the caret stay where they are.

const OWN = ["open", "data-hint", "aria-busy"]; // states of the tab, which the server does not know

export function morph(node, fresh, typedIn) {
  if (node.nodeType !== Node.ELEMENT_NODE) {
    if (node.nodeValue !== fresh.nodeValue) node.nodeValue = fresh.nodeValue;
    return;
  }
  if (node.matches("template")) return node.replaceWith(fresh);
  if (fresh.dataset?.warnings && fresh.dataset.warnings !== node.dataset.warnings) node.open = true;
  const { value, checked } = fresh;
  const typed = node === typedIn || (node.matches("input, textarea, select") && "loose" in node.dataset);
  for (const { name } of [...node.attributes]) {
    if (!fresh.hasAttribute(name) && !OWN.includes(name)) node.removeAttribute(name);
  }
  for (const { name, value: text } of fresh.attributes) {
    const left = OWN.includes(name) || (typed && name === "value");
    if (!left && node.getAttribute(name) !== text) node.setAttribute(name, text);
  }
  if (!(typed && node.matches("textarea"))) morphChildren(node, fresh, typedIn);
  if (typed || !node.matches("input:not([type=file]), select, textarea")) return;
  if (node.value !== value) node.value = value;
  if (checked !== undefined) node.checked = checked;
}

function morphChildren(node, fresh, typedIn) {
  const key = (child) => `${child.nodeName}#${child.id ?? ""}`;
  const old = new Map();
  for (const child of node.childNodes) old.set(key(child), [...(old.get(key(child)) ?? []), child]);
  const pairs = [...fresh.childNodes].map((child) => [old.get(key(child))?.shift(), child]);
  for (const child of [...old.values()].flat()) {
    // A row that is being typed in stays, though the server has not heard of it yet.
    if (!(child.matches?.("tr") && typedIn && (child.contains(typedIn) || child.previousSibling?.contains(typedIn)))) {
      child.remove();
    }
  }
  let cursor = node.firstChild;
  for (const [kept, child] of pairs) {
    if (kept?.contains(document.activeElement)) cursor = kept; // moving it would take the focus away
    if (kept && kept === cursor) cursor = cursor.nextSibling;
    else node.insertBefore(kept ?? child, cursor);
    if (kept) morph(kept, child, typedIn);
  }
}
