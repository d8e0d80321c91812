//! Prints a template of the library, and checks that an example finds templates too.

fn main() {
    let own = renamed::template!(crate = renamed, path = "note.html");
    assert_eq!(own.to_string(), app::Note.to_string());
    print!("{}", app::Note);
}
