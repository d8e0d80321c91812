// The spacebars live client.
(() => {
  "use strict";

  /** @param {Node} node */
  const marker = (node) => (node instanceof Comment && /^sb([(){}@:])(.*)/.exec(node.data)) || [];

  /** @param {Node} node @returns {never} */
  const rearranged = (node) => {
    const where = node.parentNode?.nodeName.toLowerCase();
    throw new Error(`spacebars: the browser rearranged the markup in <${where}>, so it cannot be updated; check its nesting and any raw HTML`);
  };

  /** @param {Element} element */
  const attributesOf = (element) => new Map([...element.attributes].map((a) => [a.name, a.value]));

  /** Reads parts up to a closing comment, which it returns. @param {ChildNode | null} node @param {Part[]} parts */
  const scan = (node, parts) => {
    for (; node; node = node.nextSibling) {
      const [, kind, label] = marker(node);
      if (kind === "}" || kind === ")") return node;
      if (kind === "{" || kind === "(") {
        const span = scanSpan(node);
        parts.push(span);
        node = span.end;
      } else if (kind === "@") {
        const element = node.nextSibling instanceof Element ? node.nextSibling : rearranged(node);
        parts.push({ element, attributes: attributesOf(element), text: label ? element.textContent : undefined });
      } else {
        const stray = scan((node instanceof HTMLTemplateElement ? node.content : node).firstChild, parts);
        if (stray) rearranged(stray);
      }
    }
    return null;
  };

  /** @param {ChildNode} start @returns {Span} */
  const scanSpan = (start) => {
    const [, kind, label] = marker(start);
    const parts = kind === "{" ? [] : undefined;
    let end = start.nextSibling;
    if (parts) end = scan(end, parts);
    else while (end && marker(end)[1] !== ")") end = end.nextSibling;
    return { start, end: end ?? rearranged(start), label, parts };
  };

  /** @param {Span} span */
  const nodesOf = ({ start, end }) => {
    const nodes = [start];
    while (start !== end && start.nextSibling) nodes.push((start = start.nextSibling));
    return nodes;
  };

  /** @param {string} html */
  const inert = (html) => Object.assign(document.createElement("template"), { innerHTML: html }).content;

  /** Parses spans as they would be parsed beside `node`. @param {string} html @param {ChildNode} node */
  const parse = (html, node) => {
    const parent = node.parentNode;
    let root;
    if (parent instanceof Element) {
      const range = new Range();
      range.selectNodeContents(parent);
      root = range.createContextualFragment(html);
    } else root = parent === document ? new DOMParser().parseFromString(html, "text/html") : inert(html);
    /** @type {Span[]} */
    const spans = [];
    scan(root.firstChild, spans);
    return spans;
  };

  /** @param {Span} span @param {ChildNode} next */
  const put = (span, next) => {
    const parent = next.parentNode;
    if (parent === document || parent === document.documentElement) return location.reload();
    for (const node of nodesOf(span)) {
      // Unlike insertBefore, moveBefore keeps focus, animations and frames.
      const move = node.isConnected && node.ownerDocument === document && parent?.moveBefore;
      if (move) move.call(parent, node, next);
      else next.before(node);
    }
  };

  /** @param {Span} span */
  const remove = (span) => nodesOf(span).forEach((node) => node.remove());

  /** Leaves an equal value alone, since setting it moves the caret. @param {any} element @param {string} value */
  const setValue = (element, value) => {
    if (element.matches("input:not([type=file]),select,textarea") && element.value !== value) element.value = value;
  };

  /** @param {Tagged} part @param {Attr[]} set @param {string[]} removed */
  const setAttributes = ({ element, attributes }, set, removed) => {
    /** @param {string} name @param {string} [value] */
    const reflect = (name, value) => {
      if (name === "value") setValue(element, value ?? "");
      if (/^(checked|selected|muted)$/.test(name) && name in element) Reflect.set(element, name, value !== undefined);
    };
    for (const name of removed) {
      reflect(name.toLowerCase());
      element.removeAttribute(name);
      attributes.delete(name);
    }
    for (const attribute of set) {
      const old = element.getAttributeNode(attribute.name);
      if (old) old.value = attribute.value;
      else element.setAttributeNode(document.importNode(attribute));
      attributes.set(attribute.name, attribute.value);
    }
    for (const { name, value } of set) reflect(name, value);
  };

  /** @param {Tagged} part @param {string} text */
  const setText = (part, text) => {
    const { firstChild } = part.element;
    if (firstChild instanceof Text && !firstChild.nextSibling) firstChild.data = text;
    else part.element.textContent = text;
    setValue(part.element, (part.text = text));
  };

  /** Makes `span` show `fresh`, and keeps every node that can stay. @param {Span} span @param {Span} fresh */
  const morph = (span, fresh) => {
    if (!span.parts && !fresh.parts) {
      const [old, nodes] = [span, fresh].map((each) => nodesOf(each).slice(1, -1));
      const [text] = old;
      if (old.length === nodes.length && old.every((node, at) => node.isEqualNode(nodes[at]))) return;
      if (old.length === 1 && text instanceof Text && nodes.every((node) => node instanceof Text)) text.data = nodes[0]?.data ?? "";
      else {
        old.forEach((node) => node.remove());
        nodes.forEach((node) => span.end.before(node));
      }
    } else if (span.label !== fresh.label || !span.parts || !fresh.parts) {
      put(fresh, span.start);
      remove(span);
      Object.assign(span, fresh);
    } else if (span.label === ".") morphList(span, /** @type {Span[]} */ (fresh.parts));
    else {
      span.parts.forEach((part, at) => {
        const other = /** @type {Span & Tagged} */ (fresh.parts?.[at]);
        if ("start" in part) return morph(part, other);
        const set = [...other.element.attributes].filter((a) => part.attributes.get(a.name) !== a.value);
        setAttributes(part, set, [...part.attributes.keys()].filter((name) => !other.attributes.has(name)));
        if (other.text !== part.text && !other.element.firstElementChild) setText(part, other.text ?? "");
      });
    }
  };

  /** @param {Span} list @param {Span[]} fresh */
  const morphList = (list, fresh) => {
    const old = /** @type {Span[]} */ (list.parts);
    /** @type {Map<string, number[]>} */
    const places = new Map();
    old.forEach(({ label }, at) => places.get(label)?.push(at) ?? places.set(label, [at]));
    let last = -1;
    const stays = new Set();
    const items = fresh.map((item) => {
      const at = places.get(item.label)?.shift();
      if (at === undefined) return item;
      if (at > last) stays.add(old[(last = at)]);
      morph(old[at], item);
      return old[at];
    });
    arrange(list, items, stays);
  };

  /** @param {Span} list @param {Span[]} items @param {Set<Span>} stays */
  const arrange = (list, items, stays) => {
    const kept = new Set(items);
    for (const item of /** @type {Span[]} */ (list.parts)) if (!kept.has(item)) remove(item);
    items.reduceRight((next, item) => {
      if (!stays.has(item)) put(item, next);
      return item.start;
    }, list.end);
    list.parts = items;
  };

  /** @param {Span} root @param {string} source @returns {View} */
  const view = (root, source) => {
    /** @type {Map<string, string>} */
    const shapes = new Map();
    /** @param {Tree} tree @returns {string} */
    const html = (tree) => {
      if (typeof tree === "string") return `<!--sb(-->${tree}<!--sb)-->`;
      const [shape, key, ...slots] = tree;
      /** @type {Record<string, string>} */
      const marks = { a: "<!--sb@-->", b: "<!--sb@t-->", 0: "\0" };
      let at = 0;
      const filled = shapes.get(shape)?.replace(/\0(.)/g, (_, mark) => (mark === "r" ? html(slots[at++]) : mark === "v" ? slots[at++] : (marks[mark] ?? "")));
      return `<!--sb{${shape}.${key}-->${filled ?? slots.map(html).join("")}<!--sb}-->`;
    };
    /** @param {Span} span @param {Tree} tree */
    const replace = (span, tree) => morph(span, parse(html(tree), span.start)[0]);
    /** By the numbers of `Operation`, from 1. @type {((part: any, ...rest: any[]) => void)[]} */
    const operations = [
      replace,
      (part, set, ...removed) => {
        const tag = part.element instanceof SVGElement ? "svg" : part.element instanceof HTMLElement ? "i" : "math";
        setAttributes(part, [...inert(`<${tag} ${set} >`).children[0].attributes], removed);
      },
      (part, text) => {
        const copy = document.createElementNS(part.element.namespaceURI, part.element.localName);
        copy.innerHTML = copy.localName === "textarea" ? text.replace(/^\n/, "") : text;
        setText(part, copy.textContent);
      },
      (list, ...runs) => {
        const isOld = (/** @type {any} */ run) => typeof run[0] === "number";
        const made = parse(runs.filter((run) => !isOld(run)).map(html).join(""), list.end).reverse();
        const old = (/** @type {number[]} */ [first, count]) => list.parts.slice(first, first + Math.abs(count));
        const stays = new Set(runs.filter((run) => isOld(run) && run[1] > 0).flatMap(old));
        arrange(list, runs.flatMap((run) => (isOld(run) ? old(run) : made.pop())), stays);
      },
      replace,
    ];
    return {
      source,
      apply(patch) {
        const focused = document.activeElement;
        for (const [code, path, ...rest] of JSON.parse(patch)) {
          if (!code) shapes.set(path, rest[0]);
          else operations[code - 1](path.reduce((/** @type {Span} */ span, /** @type {number} */ at) => span.parts?.[at], root), ...rest);
        }
        if (focused instanceof HTMLElement && document.activeElement === document.body) focused.focus({ preventScroll: true });
      },
    };
  };

  /** Every connection starts with a sync, so a new one is all that recovery takes. @param {View} view @param {Span} root */
  const connect = (view, root, delay = 250) => {
    const url = new URL(view.source, location.href);
    if (url.origin !== location.origin) throw new Error(`spacebars: ${url} is not on this page's origin`);
    const events = new EventSource(url);
    events.onmessage = ({ data }) => {
      delay = 250;
      if (root.start.isConnected) view.apply(data);
      else events.close();
    };
    events.onerror = () => {
      events.close();
      setTimeout(connect, delay * (1 + Math.random()), view, root, Math.min(delay * 2, 5000));
    };
  };

  /** @type {WeakMap<Node, View>} */
  const adopted = new WeakMap();

  /** The views inside `within`, in order. New ones are adopted and connected. @param {Node} within */
  const adopt = (within = document) => {
    const views = [];
    const walker = document.createTreeWalker(within, NodeFilter.SHOW_COMMENT);
    for (let node; (node = walker.nextNode()); ) {
      const [, kind, source] = marker(node);
      if (kind !== ":" || !node.nextSibling) continue;
      try {
        let found = adopted.get(node);
        if (!found) {
          const root = scanSpan(node.nextSibling);
          adopted.set(node, (found = view(root, decodeURIComponent(source))));
          if (source) connect(found, root);
        }
        views.push(found);
      } catch (error) {
        reportError(error);
      }
    }
    return views;
  };

  if ("spacebars" in window) return;
  Object.assign(window, { spacebars: { adopt } });
  if (document.readyState === "loading") addEventListener("DOMContentLoaded", () => adopt());
  else adopt();
})();
