// marked.rs describes the comments that the client reads, and wire.rs the patches.

/** Something in the page that the server can change. It is lost if it has no nodes. */
interface Place {
  /** The comments around a value, a fragment or a list. */
  start?: ChildNode;
  end?: ChildNode;
  /** An element with tags in its start tag or its text. */
  element?: Element;
  /** A fragment's shape and key, "." for a list, or "" for a value. Absent if that is not known. */
  label?: string;
  /** For each part: the place, and the copies that other scripts made of it. */
  parts: Place[][];
  /** The attributes as the server last gave them. */
  attributes?: Map<string, string>;
  /** A value's HTML, or an element's text, as the server last gave it. */
  text?: string;
  /** Whether its loss needs no more telling. */
  isReported?: boolean;
  /** Whether it is in an element that is left to the page's own script. */
  isIgnored?: boolean;
}

/** A value's HTML, `[shape, key, ...slots]`, or `["", "", ...items]`. */
type Tree = string | [string, string, ...any[]];

/** The HTML of an element's start tag, and of its text if that has tags. */
interface Tag {
  start: string;
  text?: string;
}

interface View {
  /** The URL of the event stream, `socket:` and the page's id, or "". */
  source: string;
  apply(patch: string): void;
}

/** What a page's own script wants to hear of an element. */
type Hook = Partial<Record<"added" | "updated" | "removed", (element: Element) => void>>;

/** An event for the server. */
interface Letter {
  element: Element;
  /** Its binding, or "?" if it tells of a new query. */
  id: string;
  /** Each name with its value. message.rs lists the special names, which start with "!". */
  fields: Pair[];
  /** The chosen files, in the order of the fields that describe them. */
  files: File[];
  /** The event's name. */
  type: string;
  /** Called with its answer, and the names of the fields that were refused. */
  finish(answer: number, invalid: string[]): void;
}

/** A name, its value, and whether the name is a special one. */
type Pair = [string, string, boolean?];

/** A binding, as trigger.rs describes it. */
interface Binding {
  id: string;
  type: string;
  debounce: number;
  flags: number;
  key: string;
  question?: string;
}

type Connection = "connecting" | "connected" | "disconnected" | "failed";

type Field = HTMLInputElement | HTMLTextAreaElement;

interface ParentNode {
  moveBefore(node: Node, child: Node | null): void;
}
