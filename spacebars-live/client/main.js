// The spacebars live client. `npm run build` in tools/ bundles it into src/client.min.js.

import { adoptViews } from "./adoption.js";
import { page } from "./dom.js";
import { shield } from "./editable.js";
import { watchFields } from "./edits.js";
import { watchForms } from "./forms.js";
import { hook, runHooks } from "./hooks.js";
import { unseal } from "./navigation.js";
import { setNotice } from "./notices.js";

/** @param {Node} within */
const adopt = (within = document) => {
  const views = adoptViews(within);
  runHooks([]);
  return views;
};

// A page that stands for a redirect brings the cookie for its flash message, and perhaps sealed ones.
const { cookie, address, sealed = "", url = "" } = page.currentScript?.dataset ?? {};
const setFlash = () => cookie && (page.cookie = cookie);
if (address) unseal(address, sealed).then((isSet) => (isSet ? (setFlash(), location.replace(url)) : setNotice("failed", true)));
else setFlash();

// An element with this id is in `window` too, but not as its own.
if (!Object.hasOwn(window, "spacebars")) {
  Object.defineProperty(window, "spacebars", { value: { adopt, hook }, configurable: true, enumerable: true, writable: true });
  watchFields();
  watchForms();
  // Another script may have made it editable.
  addEventListener("focusin", ({ target }) => shield(target), true);
  if (page.readyState === "loading") addEventListener("DOMContentLoaded", () => adopt());
  else adopt();
}
