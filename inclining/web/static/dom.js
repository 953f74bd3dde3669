// The few helpers that every part of the page uses.

export const $ = (selector, within = document) => within.querySelector(selector);
export const $$ = (selector, within = document) => [...within.querySelectorAll(selector)];
export const byId = (id) => document.getElementById(id);
export const page = () => $("#page").dataset;

export const fieldsIn = (within) =>
  $$("input:not([type=file]), select, textarea", within).filter((one) => one.checkVisibility?.() ?? one.offsetParent);

export function focusOn(field, options) {
  field?.focus(options);
  field?.select?.();
}

// The parts tell each other what has happened through events on the document.
export const announce = (name, detail) => document.dispatchEvent(new CustomEvent(name, { detail }));
export const on = (name, listener, options) => document.addEventListener(name, listener, options);
