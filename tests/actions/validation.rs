//! Messages that show themselves, and the fields that a visitor really has.

use serde::Deserialize;
use spacebars::Template;
use spacebars::live::{Input, Invalid, Rules, Tab, Visitor};

#[derive(Debug, Deserialize, PartialEq)]
struct Sailor {
    name: String,
    age: u8,
    swims: bool,
    watch: String,
    berth: String,
}

#[derive(Template, Default)]
#[template(source = r#"<form {{on "submit" save}} {{on "input" check}}>
      <label for="n">Name</label><input id="n" name="name"> <input name="age" aria-label="Age">
      <label><input type="checkbox" name="swims"> Swims</label>
      <select name="watch"><option>Day</option><option value="n">Night</option></select>
      <input type="radio" name="berth" value="fore" checked><input id="aft" type="radio" name="berth" value="aft">
      <button>Save</button>
    </form><input name="q" {{on "input" search}}>[{{tab.invalid}}]"#)]
struct Crew {
    tab: Tab<Self>,
    saved: Vec<Sailor>,
}

/// An error type of an application's own.
#[derive(Debug)]
struct Wrapped(Invalid);

impl std::fmt::Display for Wrapped {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("wrapped")
    }
}

impl std::error::Error for Wrapped {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.0.source()
    }
}

fn checked(form: Input<Sailor>) -> Input<Sailor> {
    form.with_rules(|sailor, invalid| {
        if sailor.name.len() < 3 {
            invalid.insert("name", "is too short");
        }
        if sailor.age < 16 {
            invalid.insert("age", "is too low");
        }
    })
}

impl Crew {
    fn check(&self, form: Input<Sailor>) -> Result<(), Invalid> {
        checked(form).map(drop)
    }

    fn save(&mut self, form: Input<Sailor>) -> Result<(), Wrapped> {
        self.saved.push(checked(form).map_err(Wrapped)?);
        Ok(())
    }

    fn search(&self, _: Input<String>) {}
}

fn messages(visitor: &Visitor<Crew>) -> String {
    visitor.view().tab.invalid().to_string()
}

#[tokio::test]
async fn messages_come_with_touching_and_go_with_success() -> Result<(), spacebars::Error> {
    let mut visitor = Visitor::new(Crew::default());
    visitor.find("Name").fill("Al").await?;
    assert!(visitor.html()?.contains("[name: is too short]"));
    visitor.find("Save").click().await?;
    assert_eq!(messages(&visitor), "name: is too short; age: is required");
    visitor.find("q").fill("another form").await?;
    visitor.find("Name").fill("Alma").await?;
    assert_eq!(messages(&visitor), "age: is required");
    visitor.find("Age").fill("9").await?;
    assert_eq!(messages(&visitor), "age: is too low");
    visitor.find("Age").fill("41").await?;
    visitor.find("Swims").click().await?;
    visitor.find("watch").fill("Night").await?;
    visitor.find("aft").click().await?;
    visitor.find("Save").click().await?;
    let sailor = Sailor {
        name: "Alma".into(),
        age: 41,
        swims: true,
        watch: "n".into(),
        berth: "aft".into(),
    };
    assert_eq!((messages(&visitor), &visitor.view().saved[..]), (String::new(), &[sailor][..]));
    visitor.find("Save").click().await?;
    assert!(messages(&visitor).contains("age: is required"), "the form was reset");
    Ok(())
}

#[tokio::test]
async fn a_field_that_the_page_lacks_cannot_be_filled() {
    let mut visitor = Visitor::new(Crew::default());
    let error = visitor.find("nmae").fill("x").await.unwrap_err().to_string();
    assert!(error.contains("no field called `nmae`; it has [name, age, watch, q]"), "{error}");
    assert!(visitor.find("watch").fill("Dog").await.is_err());
}

#[tokio::test]
async fn groups_with_no_choice_are_required_beside_a_wrong_field() {
    #[derive(serde::Deserialize)]
    #[allow(dead_code)]
    struct Choices {
        seats: u8,
        deck: String,
        meal: String,
    }
    #[derive(Template, Default)]
    #[template(source = r#"<form {{on "submit" save}}><input name="seats" value="x">
        <input type="radio" name="deck"><input type="radio" name="meal"><button>Go</button>
        </form>{{#each tab.invalid}}{{@key}} {{this}}.{{/each}}"#)]
    struct Choosing {
        tab: Tab<Self>,
    }
    impl Choosing {
        fn save(&self, choices: Input<Choices>) -> Result<(), Invalid> {
            choices.map(drop)
        }
    }
    let mut visitor = Visitor::new(Choosing::default());
    visitor.find("Go").click().await.unwrap();
    let html = visitor.html().unwrap();
    for message in ["seats must be a whole number.", "deck is required.", "meal is required."] {
        assert!(html.contains(message), "{html}");
    }
}
