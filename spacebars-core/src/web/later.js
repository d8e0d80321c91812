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
    end.replaceWith(content);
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
      if (start?.isConnected && end?.isConnected) replace(start, end, template.content);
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
