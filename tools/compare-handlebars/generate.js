// Random Handlebars templates over one fixed set of data.
//
// The departures that docs/from-handlebars.md lists are left out, each where it says "departure".

/** @typedef {{kind: "text" | "bool"} | {kind: "list", of: Shape} | {kind: "object", fields: Record<string, Shape>, mayBeNull?: boolean}} Shape */
/** @typedef {{contexts: Shape[], variables: Record<string, Shape>, loops: number, depth: number, markup: boolean}} Scope */

/** @type {Shape} */
const text = { kind: "text" };
/** @type {Shape} */
const bool = { kind: "bool" };
/** @type {Shape} */
const person = { kind: "object", fields: { name: text, age: text, nick: text, admin: bool, tags: { kind: "list", of: text } } };
/** @type {Shape} */
const root = {
  kind: "object",
  fields: { title: text, empty: text, zero: text, ratio: text, yes: bool, no: bool, boss: person, nobody: person, crew: { kind: "list", of: person }, none: { kind: "list", of: text } },
};

export const data = {
  title: "<a href='x'>`&=\"", empty: "", zero: 0, ratio: 1.5e-7, yes: true, no: false, nobody: null, none: [],
  boss: { name: "Åse", age: 61, nick: null, admin: true, tags: ["x"] },
  crew: [{ name: "Ines", age: 31, nick: "Nes", admin: false, tags: ["a&b", "c"] }, { name: "", age: 0, nick: null, admin: true, tags: [] }],
};

/** The same data as Rust types, for serde to fill. */
export const rustTypes = `
#[derive(serde::Deserialize)] struct Person { name: String, age: u8, nick: Option<String>, admin: bool, tags: Vec<String> }
#[derive(serde::Deserialize)] struct Data { title: String, empty: String, zero: i32, ratio: f64, yes: bool, no: bool, boss: Person, nobody: Option<Person>, crew: Vec<Person>, none: Vec<String> }`;

/**
 * One template. A `typed` one names only what the Rust types have.
 * @param {number} seed @param {boolean} typed @returns {string}
 */
export function generate(seed, typed) {
  let state = seed * 2654435761 + 1;
  const below = (/** @type {number} */ limit) => Math.floor(((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32) * limit);
  /** @template T @param {T[]} choices @returns {T} */
  const pick = (choices) => choices[below(choices.length)];
  const space = () => pick(["", "", " ", "\n", "\n", "\n  ", "  \n\t", "\r\n", "\n\n"]);
  const tag = (/** @type {string} */ inside, tilde = true) => `{{${tilde && !below(7) ? "~" : ""}${inside}${tilde && !below(7) ? "~" : ""}}}`;
  const line = (/** @type {string} */ inside, tilde = true) => space() + tag(inside, tilde) + space();
  let partials = "";
  let names = 0;

  /** @param {Scope} scope @param {(shape: Shape) => boolean} fits @returns {[string, Shape]} */
  const path = (scope, fits) => {
    /** @type {[string, Shape][]} */
    const all = [];
    /** @param {string} prefix @param {Shape} shape @param {string} [whole] */
    const add = (prefix, shape, whole) => {
      if (whole) all.push([whole, shape]);
      if (shape.kind === "list") all.push([`${prefix}[0]`, shape.of], [`${prefix}length`, text]);
      if (shape.kind === "object") for (const [name, field] of Object.entries(shape.fields)) add(`${prefix}${name}.`, field, prefix + name);
    };
    // Departure: inside a block, handlebars.js makes a null `this` an empty object.
    const itself = (/** @type {Shape} */ shape, /** @type {string} */ name) => (shape.kind === "object" && shape.mayBeNull ? undefined : name);
    scope.contexts.forEach((shape, up) => (up ? add("../".repeat(up), shape) : add(pick(["", "", "this.", "./"]), shape, itself(shape, pick(["this", "."])))));
    add("@root.", root);
    for (const [name, shape] of Object.entries(scope.variables)) add(`${name}.`, shape, name);
    if (scope.loops || !typed) all.push(["@index", text], ["@key", text], ["@first", bool], ["@last", bool]);
    if (scope.loops > 1) all.push(["@../index", text]);
    const fitting = all.filter(([, shape]) => fits(shape));
    // Departure: on an `@` path, handlebars.js gives a false value that it meets on the way.
    return typed || below(8) ? pick(fitting) : [pick(["missing", "@root.not.there", "@root.nobody.name"]), pick(fitting)[1]];
  };

  /** @param {Scope} scope @param {Partial<Scope>} [changes] @returns {string} */
  const body = (scope, changes) => Array.from({ length: 1 + below(3) }, () => node({ ...scope, ...changes, depth: scope.depth + 1 })).join("");
  /** Departure: `../` counts a block that sets the context it already had. @param {string} name */
  const isOuter = (name) => /^(this|\.|@root.*|\.\.\/.*|v\d+.*)$/.test(name);
  /** @param {Scope} scope @param {string} name @param {Shape} shape @returns {Shape[]} */
  const entering = (scope, name, shape) => (isOuter(name) || shape.kind !== "object" ? [shape] : [shape, ...scope.contexts]);
  /** @param {Scope} scope */
  const inverse = (scope) => (below(2) ? line(pick(["else", "^"])) + body(scope) : "");
  const isScalar = (/** @type {Shape} */ shape) => shape.kind === "text" || shape.kind === "bool";

  /** @param {Scope} scope @returns {string} */
  const node = (scope) => {
    const value = () => path(scope, typed ? isScalar : () => true)[0];
    const any = () => path(scope, () => true)[0];
    switch (below(scope.depth > 3 ? 5 : 16)) {
      case 0: return pick(["word", "a b", "é", ".", "x }"]) + space();
      case 1: case 2: return tag(value());
      // Departure: handlebars.js adds up unescaped numbers that stand side by side.
      case 3: return pick([() => `${tag(`{${value()}}`)};`, () => `${tag(`&${value()}`)};`, () => "\\{{plain}} ", () => `\\\\${tag(value())}`])();
      case 4: return pick([() => line("! note"), () => line("!-- {{x}} --"), () => `${space()}{{{{raw}}}}${space()}{{x}}${space()}{{{{/raw}}}}${space()}`])();
      case 5: case 6: {
        const name = pick(["if", "unless"]);
        return line(`#${name} ${any()}${below(5) ? "" : " includeZero=true"}`) + body(scope) + inverse(scope) + line(`/${name}`);
      }
      case 7: {
        // Departure: in a chain, handlebars.js lets a `~` trim other branches too.
        const links = Array.from({ length: 1 + below(2) }, () => line(`else if ${any()}`, false) + body(scope)).join("");
        return line(`#if ${any()}`) + body(scope) + links + (below(2) ? line("else", false) + body(scope) : "") + line("/if", false);
      }
      case 8: case 9: {
        const [name, shape] = path(scope, (shape) => shape.kind === "list");
        const item = shape.kind === "list" ? shape.of : text;
        const [first, second] = [`v${names++}`, `v${names++}`];
        const variables = below(3) ? scope.variables : { ...scope.variables, [first]: item, [second]: text };
        const inner = { contexts: isOuter(name) ? [item] : [item, ...scope.contexts], variables, loops: scope.loops + 1 };
        return line(`#each ${name}${variables === scope.variables ? "" : ` as |${first} ${second}|`}`) + body(scope, inner) + inverse(scope) + line("/each");
      }
      case 10: {
        const [name, shape] = path(scope, (shape) => shape.kind !== "bool");
        return line(`#with ${name}`) + body(scope, { contexts: entering(scope, name, shape) }) + inverse(scope) + line("/with");
      }
      case 11: {
        const [name, shape] = path(scope, () => true);
        if (below(3) === 0) return line(`^${name}`) + body(scope) + line(`/${name}`);
        // Departure: inside a section over a string or number, names resolve outside it.
        const contexts = shape.kind === "bool" ? scope.contexts : entering(scope, name, shape.kind === "list" ? shape.of : shape);
        const inside = shape.kind === "text" ? tag("this") : body(scope, { contexts, loops: scope.loops + Number(shape.kind === "list") });
        return line(`#${name}`) + inside + inverse(scope) + line(`/${name}`);
      }
      case 12: return tag(`lookup ${path(scope, (shape) => shape.kind === "list" && isScalar(shape.of))[0]} ${scope.loops ? "@index" : below(2)}`);
      case 13: {
        if (!scope.markup) return tag(value());
        return `<P class="${body(scope, { markup: false })}" ${tag(`#if ${any()}`, false)}hidden${tag("/if", false)} id='${tag(value())}'>${body(scope)}</P>`;
      }
      default: {
        const name = `p${names++}`;
        const [argument, given] = below(2) ? path(scope, (shape) => shape.kind === "object") : ["", scope.contexts[0]];
        const shape = /nobody|missing|not\.there/.test(argument) ? { ...given, mayBeNull: true } : given;
        // Departure: with hash arguments `this` stays the context, even when that is null.
        const hash = /root\.(boss|crew)/.test(argument) && !below(2) ? ` extra=${path(scope, isScalar)[0]}` : "";
        const isBlock = !below(3);
        const inside = body(scope, { contexts: [shape], variables: {} }) + (hash ? tag("extra") : "");
        const content = isBlock ? line("> @partial-block") : "";
        partials += `{{#*inline "${name}"}}${space()}${inside}${content}{{/inline}}`;
        const call = `> ${name} ${argument}${hash}`;
        return isBlock ? line(`#${call}`) + body(scope, { contexts: [shape] }) + line(`/${name}`) : line(call);
      }
    }
  };

  const main = body({ contexts: [root], variables: {}, loops: 0, depth: 0, markup: true }) + space();
  return partials + main;
}
