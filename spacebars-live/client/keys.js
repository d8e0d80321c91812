// What the keyboard means by an event.

import { isField } from "./values.js";

/**
 * Whether `event` is `wanted`, such as "Enter" or "Control+Enter". A character may need Shift.
 * @param {KeyboardEvent} event
 * @param {string} wanted
 */
export const isKey = (event, wanted) => {
  const names = wanted.split(/\+(?=.)/);
  const key = names.pop() ?? "";
  const modifiers = ["Control", "Alt", "Meta", "Shift"].slice(0, key.length > 1 ? 4 : 3);
  return event.key === key && !event.isComposing && modifiers.every((name) => event.getModifierState(name) === names.includes(name));
};

/**
 * Whether a click asks for a link in another tab or window, or to download it.
 * @param {any} event
 */
export const isModified = (event) => event.ctrlKey || event.metaKey || event.shiftKey || event.altKey;

/**
 * Whether the key edits a field, or moves in it, and so is no shortcut.
 * @param {KeyboardEvent} event
 */
export const isEditing = (event) => {
  const [field] = event.composedPath();
  const { key = "", ctrlKey, metaKey, altKey } = event;
  if (!isField(field)) return false;
  if (/checkbox|file/.test(field.type)) return key === " ";
  if (/^(Backspace|Delete|Arrow.*|Home|End)$/.test(key)) return true;
  if (ctrlKey || metaKey) return /^[acvxyz]$/i.test(key);
  return !altKey && (key.length === 1 || (key === "Enter" && !field.matches("input")));
};
