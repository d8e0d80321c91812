// The types of client.js, kept apart so that browsers need not download them.
// wire.rs describes the comments and patches that the client reads.

/** A value, fragment or list, between its two comments. */
interface Span {
  start: ChildNode;
  end: ChildNode;
  /** A fragment's shape and key, or "." for a list. */
  label: string;
  /** Absent for a value. */
  parts?: Part[];
}

/** An element with tags, and what the server last said of it. */
interface Tagged {
  element: Element;
  attributes: Map<string, string>;
  text?: string;
}

type Part = Span | Tagged;

type Tree = string | [string, string, ...any[]];

interface View {
  /** The URL of the event stream, or "". */
  source: string;
  apply(patch: string): void;
}

interface ParentNode {
  moveBefore(node: Node, child: Node | null): void;
}
