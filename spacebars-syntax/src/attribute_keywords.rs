//! The keywords of a call that a parameter of the type `Attributes` takes.

use spacebars_shared::attribute::{is_name_char, may_have_a_role};

use crate::ir::{Call, Expr};

/// What a keyword starts with that binds an event, as in `on:click=(action save)`.
pub(crate) const EVENT_PREFIX: &str = "on:";

/// The attributes of HTML, and the usual ones of SVG, whose names are one word.
const WORDS: &str = "abbr accept accesskey action allow allowfullscreen alpha alt anchor as async \
    autocapitalize autocomplete autocorrect autofocus autoplay blocking capture charset checked \
    cite class closedby color colorspace cols colspan command commandfor content contenteditable \
    controls controlslist coords crossorigin cx cy d data datetime decoding default defer dir \
    dirname disabled disablepictureinpicture disableremoteplayback download draggable dx dy \
    enctype enterkeyhint exportparts fetchpriority fill filter focusable for form formaction \
    formenctype formmethod formnovalidate formtarget headers height hidden high href hreflang id \
    imagesizes imagesrcset inert inputmode integrity interestfor is ismap itemid itemprop itemref \
    itemscope itemtype kind label lang list loading loop low mask max maxlength media method min \
    minlength multiple muted name nomodule nonce novalidate offset opacity open optimum part \
    pathlength pattern ping placeholder playsinline points popover popovertarget \
    popovertargetaction poster preload preserveaspectratio property r readonly referrerpolicy rel \
    required reversed role rows rowspan rx ry sandbox scope selected shadowrootmode shape size \
    sizes slot span spellcheck src srcdoc srclang srcset start step stroke style switch tabindex \
    target title transform translate type usemap value viewbox webkitdirectory width wrap \
    writingsuggestions x x1 x2 xmlns y y1 y2";

/// Whether `name` is more likely an attribute's than a misspelt parameter's.
fn is_plausible(name: &str) -> bool {
    // A handler is in lower case, and `onClose` would be a parameter.
    let is_special = || may_have_a_role(name) && !name.contains(char::is_uppercase);
    name.chars().all(is_name_char)
        && (name.contains(['-', ':', '@'])
// That of hyperscript.
|| name == "_"
            || WORDS.split(' ').any(|word| word.eq_ignore_ascii_case(name))
            || is_special())
}

impl Call {
    /// Whether its keyword at `index` can be an attribute, if it names no parameter.
    pub fn may_be_attribute(&self, index: usize) -> bool {
        let (name, value) = &self.keywords[index];
        match name.text.starts_with(EVENT_PREFIX) {
            true => matches!(value, Expr::Binding(..)),
            false => is_plausible(&name.text),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::is_plausible;

    #[test]
    fn a_slip_is_no_attribute() {
        for name in ["class", "tabIndex", "aria-label", "hx-on:click", "@click.stop", "onclick"] {
            assert!(is_plausible(name), "{name}");
        }
        for name in ["titel", "aria_label", "onClose", "on_close", "", "a-b c", "a-/"] {
            assert!(!is_plausible(name), "{name}");
        }
    }
}
