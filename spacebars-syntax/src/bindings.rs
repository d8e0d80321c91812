//! The words of `{{on "click" remove once=true}}`.

/// The keywords that `on` takes.
pub const OPTIONS: [&str; 6] = ["debounce", "throttle", "key", "once", "confirm", "from"];

/// The events that pages bind most.
#[rustfmt::skip]
pub const COMMON_EVENTS: [&str; 25] = [
    "blur", "cancel", "change", "click", "close", "contextmenu", "dblclick", "drop", "focus",
    "focusin", "focusout", "input", "keydown", "keyup", "mousedown", "mouseenter", "mouseleave",
    "mousemove", "mouseout", "mouseup", "reset", "scroll", "submit", "toggle", "visible",
];
