// Reloads the page once a template has been saved, or the program restarted, since it was rendered.
// It asks again and again, because a held connection for each tab would use up the browser's six.
(() => {
  "use strict";

  const script = document.currentScript;
  if (!(script instanceof HTMLScriptElement) || "spacebarsRefreshes" in window) return;
  Object.assign(window, { spacebarsRefreshes: true });
  const [url, rendered] = [new URL("/last-change", script.src), Number(script.dataset.rendered)];

  const ask = async () => {
    try {
      if (Number(await (await fetch(url)).text()) > rendered) {
        // This throws for as long as the program is starting.
        await fetch(location.href, { method: "HEAD", cache: "no-store", mode: "no-cors" });
        return location.reload();
      }
      setTimeout(ask, 50);
    } catch {
      setTimeout(ask, 250);
    }
  };
  ask();
})();
