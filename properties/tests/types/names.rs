//! Names of fields, on each kind of holder.

use crate::case::{Case, Expected, Field, Surroundings, joined};
use crate::random::Random;

const METHODS: &str = "abs all and_then any append as_bytes as_deref as_mut as_ptr as_ref as_slice as_str as_value \
    borrow borrow_mut by_ref bytes capacity cause chain chars checked_add chunks clamp clear clone clone_from \
    clone_into cloned cmp collect copied count cycle dedup deref deref_mut description deserialize display drain drop \
    ends_with entry enumerate err expect extend filter find first flat_map flatten floor flush fmt fold from from_str \
    fuse ge get get_mut hash insert inspect into into_future into_inner into_iter into_response is_empty is_err \
    is_none is_ok is_some is_truthy iter iter_mut key keys last le length lines load lock map max min neg next nth ok \
    parse partial_cmp partition peek pop position pow product provide push read reduce remove render render_into \
    replace retain rev round scan seek serialize skip sort source split starts_with sum swap take to_owned to_vec \
    trim try_from try_into try_lock try_read type_id unwrap unwrap_or upgrade value values windows write write_to zip";
const KEYWORDS: &str = "abstract as async await become box break const continue do dyn enum extern final fn for gen \
    impl in loop macro match move mut override priv pub ref return static struct trait try type typeof union unsafe \
    unsized use virtual where while yield";
const HELPERS: &str = "add and concat contains default div each eq formatdate gt gte if join json len let log lookup \
    lt lte mod mul ne not on or range sub unless with";
const EVERYDAY: &str = "account action active address admin age album alt amount answer area article asset author \
    avatar badge balance banner base batch bio block board body brand budget buffer caption card cart category \
    channel chapter check child children choice city class client code color column comment company config contact \
    content context cost country cover created currency current cursor customer data date day delay depth detail \
    device digest discount distance document domain done draft due duration edition email enabled end error errors \
    event excerpt expires extension family featured feed field file flag folder footer form format frame gallery group \
    guest handle header heading height help hidden hint holder home host hour href html icon id image index info \
    input interval invoice issue item items job kind label language layout left level limit line link list locale \
    location login logo manager margin media member menu message meta method minute mode model month name navigation \
    note number object offset open option options order origin output owner page pages parent password path payload \
    percent period phone photo place plan platform port post prefix preview previous price primary priority profile \
    progress project property quantity query question rank rate rating reason receiver record reference region \
    report request required response result review right role root route row rows rule scale scheme scope score \
    section selected sender service session setting shape side signature site size slot slug span stage start state \
    status step stock store street style subject suffix summary tab table tag tags target task team template term \
    theme thread ticket time title token topic total track unit updated url user username variant version video view \
    visible volume warning week weight width window word year zone";

/// The names that most often meet a method, which each batch tries on several holders.
pub const TRAPS: &[&str] =
    &["description", "source", "cause", "key", "max", "count", "hash", "len"];

pub fn all() -> impl Iterator<Item = &'static str> {
    [METHODS, KEYWORDS, HELPERS, EVERYDAY].into_iter().flat_map(str::split_whitespace)
}

const DERIVES: &str = "#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize)]";
const ERROR: &str = "impl std::fmt::Display for Item { fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result \
    { f.write_str(\"item\") } } impl std::error::Error for Item {}";
const KEYED: &str =
    "impl spacebars::live::Keyed for Item { fn key(&self) -> impl std::hash::Hash { 1 } }";

pub fn case(names: &[&str], surroundings: Surroundings, random: &mut Random) -> Case {
    let each = |form: fn(&str) -> String| names.iter().map(|name| form(name)).collect::<String>();
    let declared = format!("struct Item {{ {} }}", each(|name| format!("r#{name}: &'static str,")));
    let built = format!("Item {{ {} }}", each(|name| format!("r#{name}: \"-{name}\",")));
    let keyed = if surroundings.live { KEYED } else { "" };
    let (about, items, of, value) = match random.below(6) {
        0 => ("a struct", declared, "Item", built),
        1 => ("a struct with derives", format!("{DERIVES} {declared} {keyed}"), "Item", built),
        2 => ("an error", format!("#[derive(Debug)] {declared} {ERROR} {keyed}"), "Item", built),
        3 => ("a shared struct", declared, "Option<Arc<Item>>", format!("Some(Arc::new({built}))")),
        4 => {
            let entries = each(|name| format!("{name:?}: \"-{name}\","));
            (
                "JSON",
                String::new(),
                "serde_json::Value",
                format!("serde_json::json!({{ {entries} }})"),
            )
        }
        _ => {
            let entries = each(|name| format!("({name:?}, \"-{name}\"),"));
            (
                "a map",
                String::new(),
                "HashMap<&'static str, &'static str>",
                format!("[{entries}].into()"),
            )
        }
    };
    let mut tag = |name: &str| match random.below(3) {
        0 if !matches!(name, "if" | "each" | "let" | "unless" | "with") => {
            "{{#with holder}}{{NAME}}{{/with}}"
        }
        1 => "{{#with holder}}{{#if this.NAME}}{{this.NAME}}{{/if}}{{/with}}",
        _ => "{{holder.NAME}}",
    };
    // On a map, these would be taken for calls of its methods.
    let spelled = |name: &str| match name {
        "iter" | "keys" | "values" if about == "a map" => format!("[{name}]"),
        _ => name.to_owned(),
    };
    let parts: Vec<_> = names
        .iter()
        .map(|name| (tag(name).replace("NAME", &spelled(name)), format!("-{name}")))
        .collect();
    Case {
        about: about.to_owned(),
        surroundings,
        items,
        parameter: None,
        fields: vec![Field { name: "holder", of: of.to_owned(), value }],
        template: joined(&parts),
        expected: Expected::Parts(parts),
    }
}
