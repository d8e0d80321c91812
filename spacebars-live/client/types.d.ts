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
  /** The fragment or list that it is a part of. */
  outer?: Place;
  /** For each part: the place, and the copies that other scripts made of it. */
  parts: Place[][];
  /** The attributes as the server last gave them. */
  attributes?: Map<string, string>;
  /** The HTML of a value or of an element's text, once a patch has given it. */
  source?: string;
  /** An element's text, as the server last gave it. */
  text?: string;
  /** Whether its loss needs no more telling. */
  isReported?: boolean;
  /** Whether it is in an element that is left to the page's own script. */
  isIgnored?: boolean;
}

/** A value's HTML, `[shape, key, ...slots]`, or `["", "", ...items]`. */
type Tree = string | [string, string, ...any[]];

/** The `source` of each place, by its path. */
type Sources = Record<string, string>;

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

/** Applies a patch that answers the visitor's event of the time `asked`, and gives the elements that it has added. */
type Apply = (operations: any[][], asked: number, asker?: Letter) => Element[];

/** By the name of each method, such as `createHTML`. Its results pass for strings where they are used. */
type TrustedPolicy = Record<string, (text: string) => string>;

interface Window {
  trustedTypes?: {
    createPolicy(name: string, rules: TrustedPolicy): TrustedPolicy;
    getAttributeType(element: string, attribute: string, elementNamespace: string | null, attributeNamespace: string | null): string | null;
  };
}

type Transmit = (message: string | ArrayBuffer) => void;

/** One value of a field, as message.rs describes it. */
interface Control {
  field?: Field;
  name: string;
  kind: string;
  value?: string;
  instant?: string;
  file?: File;
}

/** What comes with an event. */
interface Content {
  controls: Control[];
  /** The special names of message.rs, without their "!". */
  more: Record<string, string>;
}

/** An event for the server. */
interface Letter extends Content {
  element: Element;
  /** Its binding, or "flash". */
  id: string;
  /** What is sent in place of any content. */
  text?: string;
  /** The event's name. */
  type: string;
  time: number;
  /** Events that may change its form. It waits for their answers, and then reads that again. */
  after?: Letter[];
  reread?(): Content;
  /** Called with its answer, and the fields that were refused. */
  finish(answer: number, invalid: Element[]): void;
}

/** A field that does not simply show the server's value. */
interface Edit {
  field: Field;
  /** What it shows. */
  value: string;
  /** What the server had for it after the last patch. */
  served: string;
  /** What it showed before this edit, or what the server has last taken. */
    before?: string;
  /** When the visitor last changed it. 0 if only a script has. */
  time: number;
  /** How many events that carry it have not been answered. */
  pending: number;
  /** By their names, the events that have not got it to the server. */
  owed: Map<string, Debt>;
  /** Which record its field stood for when the last of those was owed. */
  subject?: Subject;
  /** What was last handed over as finished, for as long as it starts with that. */
  sent?: string;
  /** Whether the visitor has agreed to its `confirm`. */
  isConfirmed?: boolean;
  /** Whether the server has ever taken a value from it. */
  wasTaken?: boolean;
  /** Whether it gives way as soon as nothing is pending and nobody is typing. */
  isOver: boolean;
  /** Whether it is unfinished, for as long as it has the focus. */
  isTyping: boolean;
}

/** An event is sent as soon as it can be, or only if the visitor asks again, or has had an `Invalid`. */
type Debt = "due" | "stuck" | "refused";

/** An edit as one event has carried it. */
interface Claim extends Pick<Edit, "value" | "served"> {
  edit: Edit;
  type: string;
  /** Whether it is in a form that is being submitted, or waits for that. */
  isDraft: boolean;
  /** Whether the event is that of its whole form. */
  isOfForm: boolean;
}

/** What tells which record a field stands for. */
interface Subject {
  view: number;
  served: string;
  /** What the server gives the text fields of its form, where that is not empty. */
  texts: string[];
  /** The text of its row, if that has no key. */
  row: string;
  /** The text of the innermost block around it, if it is in no row. */
  block: string;
  /** Those of its bindings, and of its form's. */
  ids: string[];
}

/** Which field or form of a page an element is. */
interface Address {
  /** Its name and its rows. */
  name: string;
  label: string;
  /** The shape of each fragment around it, and which part of that it is in. */
  parts: [string?, number?][];
}

/** The edit of a field, or the content of a form, that waits for its element. */
interface Draft {
  element?: Element;
  address: Address;
  /** That of the page which it was typed on. */
  query: string;
  /** Whether its element is still there, but stands for another record. */
  isSetAside?: boolean;
  subject?: Subject;
  edit?: Edit;
  content?: Content;
  /** Absent unless it had the focus, and -1 if its kind has no caret. */
  caret?: number;
}

/** A URL that the visitor has chosen: by this link, or else with Back or Forward. */
interface Visit {
  url: string;
  link?: HTMLAnchorElement;
  /** How often a socket for it has failed though the server answered. */
  failures: number;
  time: number;
}

type Notice = "offline" | "unsent" | "failed" | "lost" | "edits" | "frozen";

/** A binding, as trigger.rs describes it. */
interface Binding {
  id: string;
  type: string;
  /** The milliseconds of `debounce` or of `throttle`. */
  delay: number;
  flags: number;
  key: string;
  question?: string;
}

type Connection = "connecting" | "connected" | "disconnected" | "failed";

/** An `input`, a `textarea`, a `select`, or an element with `contenteditable`, which has no `type`. */
type Field = HTMLInputElement & Partial<Pick<HTMLSelectElement, "options" | "selectedOptions" | "selectedIndex">>;

/** An option, a radio button or a checkbox. */
type Choice = HTMLElement & { value: string; checked?: boolean; defaultChecked?: boolean; selected?: boolean; defaultSelected?: boolean };

interface ParentNode {
  moveBefore(node: Node, child: Node | null): void;
}

/** Is called before a patch, with the event that it answers. Its result is called after the patch. */
type AroundPatch = (answered: Letter | undefined, mayMoveRows: boolean) => () => void;

/** What the client gives the extra that follows scrolling. */
interface ScrollingNeeds {
  /** The elements that have `data-sb-scroll`, or a binding for "visible". */
  watched: Set<Element>;
  owners: WeakMap<Node, Place>;
  dispatch(element: Element, binding: Binding, event: Pick<Event, "type" | "target">): void;
}

/** Where an item of a list is, from the top of what its scroller shows. */
interface RowBox {
  row: Place;
  top: number;
  bottom: number;
}

/** What the rest of the client needs of the code that swaps pages. */
interface Swapper {
  /** The path of the page that is showing, while Back or Forward has gone to another. */
  away?: string;
  /** Whether the view wants to hear of links and entries that change only the query. */
  followsQuery: boolean;
  /** The nonce that the page was rendered with, if that page has been swapped in. Its view goes on using it. */
  nonce?: string;
  /** Goes to `url`, by this link or else by Back or Forward. */
  go(url: string, link?: Element): void;
  redirect(url: string, hasNewCookies: boolean): void;
  cancel(): void;
  /** `text`, with the document's nonce in place of the page's. */
  withOwnNonce(text: string): string;
  /** Calls `end` when a swap has taken away the view that starts at `anchor`. */
  whenGone(anchor: Comment, end: () => void): void;
}

/** A way to a page that may be swapped in. */
interface Trip {
  url: string;
  cause: "link" | "redirect" | "history";
  link?: Element;
  /** Whether the visitor has chosen to leave without what is unsent. */
  isForced: boolean;
  life: AbortController;
}

/** A page that has been fetched. */
interface Fetched {
  url: string;
  html: string;
  nonce: string;
}

/** Whom a page was made for, in the marks of credentials.rs. */
interface PageVisitor {
  /** Empty unless the handler has named them. */
  name: string;
  cookies: string[];
}
