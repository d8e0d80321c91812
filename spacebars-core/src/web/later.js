// Puts each late part of a streamed page in place of what the page has shown for it so far.
// `regions/stream.rs` writes the comments and the templates that this reads.
{
  const ITEMS = "li, dd, dt, option, tr, td, th";

  /** @type {Map<string, Comment>} */
  const comments = new Map();

  /** @param {Node} root */
  const noteComments = (root) => {
    const walker = document.createTreeWalker(root, NodeFilter.SHOW_COMMENT);
    while (walker.nextNode()) {
      const comment = /** @type {Comment} */ (walker.currentNode);
      if (/^\/?sb-later /.test(comment.data)) comments.set(comment.data, comment);
    }
  };

  /** The `tbody`s that this script has made for rows. */
  const made = new WeakSet();

  /** Makes one `tbody` of `first` and the next, if both were made here. @param {Element | null} first */
  const join = (first) => {
    const second = first?.nextElementSibling;
    if (!first || !second || !made.has(first) || !made.has(second)) return;
    while (first.nextSibling && first.nextSibling !== second) first.append(first.nextSibling);
    first.append(...second.childNodes);
    second.remove();
  };

  /**
   * A browser chooses among options and radio buttons as they arrive. This gives what chooses as the whole
   * page would, once `content` is in, unless the visitor has chosen.
   * @param {Comment} place
   * @param {DocumentFragment} content
   */
  const noteChoices = (place, content) => {
    const select = place.parentElement?.closest("select");
    const usual = () => {
      const options = [...(select?.options ?? [])];
      return options.findLast((one) => one.defaultSelected) ?? options.find((one) => !one.matches(":disabled"));
    };
    const isUntouched = select?.type === "select-one" && select.size < 2 && select.selectedOptions[0] === usual();
    const radios = [...content.querySelectorAll("input")].filter((one) => one.type === "radio" && one.checked);
    const rivals = radios.length ? [...document.querySelectorAll("input")].filter((one) => one.type === "radio" && one.checked) : [];
    return () => {
      const option = isUntouched && usual();
      if (option) option.selected = true;
      for (const rival of rivals) {
        const isLater = radios.some((one) => one.name === rival.name && one.compareDocumentPosition(rival) & Node.DOCUMENT_POSITION_FOLLOWING);
        if (isLater || !rival.defaultChecked) rival.checked = true;
      }
    };
  };

  /**
   * Holds each script back until the files before it have run, as a parser does.
   * @param {DocumentFragment} content
   */
  const orderScripts = (content) => {
    /** @type {Promise<unknown> | undefined} */
    let loaded;
    for (const script of content.querySelectorAll("script")) {
      if (loaded) {
        const spot = new Text();
        script.replaceWith(spot);
        loaded.then(() => spot.replaceWith(script));
      }
      if (script.matches("[src]:not([async], [defer], [nomodule]):is(:not([type]), [type$=javascript])")) {
        loaded = new Promise((resolve) => ["load", "error"].forEach((type) => script.addEventListener(type, resolve)));
      }
    }
  };

  /**
   * @param {Comment} start
   * @param {Comment} end
   * @param {DocumentFragment} content
   */
  const replace = (start, end, content) => {
    // An element without its end tag has taken the last comment in. One that the browser made stays.
    for (let open; (open = end.parentElement) && !open.contains(start) && !open.matches("tbody, colgroup, body, html"); ) open.after(end);
    const range = new Range();
    range.setStartBefore(start);
    range.setEndBefore(end);
    range.deleteContents();
    // An item ends the one before it, if that has no end tag.
    const first = content.firstElementChild;
    const ended = first?.matches("td, th") ? "td, th" : first?.matches(ITEMS) && ITEMS;
    while (ended && end.parentElement?.matches(ended)) end.parentElement.after(end);
    if (end.parentElement?.matches("table") && first?.matches("tr")) {
      const rows = document.createElement("tbody");
      made.add(rows);
      rows.append(content);
      content.append(rows);
    }
    // Sections stand beside the `tbody` that the browser made for the rows before.
    const rows = end.parentElement;
    if (rows?.matches("tbody") && first?.matches("caption, colgroup, thead, tbody, tfoot")) {
      const rest = document.createElement("tbody");
      while (end.nextSibling) rest.append(end.nextSibling);
      rows.after(end, rest);
      for (const part of [rows, rest]) if (!part.firstElementChild) part.replaceWith(...part.childNodes);
    }
    const body = content.firstElementChild;
    end.replaceWith(content);
    join(body);
    if (body && made.has(body)) join(body.previousElementSibling);
  };

  const fill = () => {
    for (const template of /** @type {NodeListOf<HTMLTemplateElement>} */ (document.querySelectorAll("template[data-sb-later]"))) {
      // The browser is still reading it.
      if (!template.nextSibling) return;
      template.nextSibling.remove();
      template.remove();
      const name = `sb-later ${template.dataset.sbLater}`;
      if (!comments.has(`/${name}`)) noteComments(document);
      const start = comments.get(name);
      const end = comments.get(`/${name}`);
      noteComments(template.content);
      if (!start?.isConnected || !end?.isConnected) continue;
      const choose = noteChoices(end, template.content);
      orderScripts(template.content);
      replace(start, end, template.content);
      choose();
    }
  };

  document.currentScript?.remove();
  fill();
  if (document.readyState === "loading") {
    const observer = new MutationObserver(fill);
    observer.observe(document, { childList: true, subtree: true });
    addEventListener("DOMContentLoaded", () => observer.disconnect());
  }
}
